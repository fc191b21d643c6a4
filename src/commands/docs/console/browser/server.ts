import { CONSOLE_PATH, type Form, type Result, type Submission } from '../protocol.js';

async function ask<Answer>(path: string, init?: RequestInit): Promise<Answer> {
  const response = await fetch(CONSOLE_PATH + path, init).catch((cause: unknown) => {
    throw new Error('the mock server does not answer; is it still running?', { cause });
  });
  const answer = (await response.json()) as Answer & { detail?: string };
  if (!response.ok) throw new Error(answer.detail);
  return answer;
}

export function loadForm(method: string, example?: string): Promise<Form> {
  return ask(`/form?${new URLSearchParams(example === undefined ? { method } : { method, example })}`);
}

export function send(submission: Submission): Promise<Result> {
  return ask('/send', {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(submission),
  });
}
