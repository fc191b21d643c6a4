// Waits for what a 202 has only promised.
import { setTimeout as sleep } from 'node:timers/promises';
import { isObject, type Value } from '../../base/data/value.js';
import { retryAfterMs } from '../../contract/wire/http.js';
import { isGone, type Answer } from './answer.js';
import { FAILED_STATES, PENDING_STATES } from '../../inference/names/lifecycle.js';
import { isOneOf } from '../../inference/names/words.js';

/** How long to wait in all, in milliseconds. It drops to none when the run stops. */
type Patience = () => number;

const FIRST_PAUSE_MS = 100;

const pauseAskedBy = (answer: Answer): number | undefined => retryAfterMs(answer.header('retry-after')) || undefined;

/** Asks again while `isPending`, as `Retry-After` says and for no longer than `patienceMs`. */
async function poll(
  ask: () => Promise<Answer | undefined>,
  isPending: (answer: Answer) => boolean,
  accepted: Answer,
  patience: Patience,
): Promise<{ answer?: Answer; hadToWait: boolean }> {
  const started = performance.now();
  for (let tries = 0; ; tries++) {
    const answer = await ask();
    const left = (): number => started + patience() - performance.now();
    if (!answer || !isPending(answer) || left() <= 0) return { answer, hadToWait: tries > 0 };
    const pause = pauseAskedBy(answer) ?? pauseAskedBy(accepted) ?? Math.min(FIRST_PAUSE_MS * 2 ** tries, 1000);
    for (const until = performance.now() + pause; performance.now() < until && left() > 0;) {
      await sleep(Math.min(FIRST_PAUSE_MS, until - performance.now()));
    }
  }
}

export function readWhenReady(
  read: () => Promise<Answer | undefined>,
  accepted: Answer,
  patience: Patience,
): ReturnType<typeof poll> {
  return poll(read, isGone, accepted, patience);
}

/** The state of a job that has failed; undefined for any other. */
export function failureOf(job: Answer | undefined): Value | undefined {
  const { status, state, done, error } = job && job.status < 300 && isObject(job.value) ? job.value : {};
  const failed = [status, state].find((each) => typeof each === 'string' && isOneOf(each, FAILED_STATES));
  return failed ?? (done === true && isObject(error) ? 'error' : undefined);
}

/** The job's last answer. */
export async function awaitJob(
  read: () => Promise<Answer | undefined>,
  accepted: Answer,
  patience: Patience,
): Promise<Answer | undefined> {
  const isPending = ({ status, value }: Answer): boolean => {
    const { done, status: first, state: second } = isObject(value) ? value : {};
    const saysSo = [first, second].some((state) => typeof state === 'string' && isOneOf(state, PENDING_STATES));
    return status === 202 || done === false || saysSo;
  };
  return (await poll(read, isPending, accepted, patience)).answer;
}
