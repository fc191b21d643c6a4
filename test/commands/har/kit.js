// Builds recordings, converts them, and replays them.
import assert from 'node:assert/strict';
import { readRecording } from '../../../dist/commands/har/recording/recording.js';
import { writeContract } from '../../../dist/commands/har/contract/contract.js';
import { loadContract } from '../../../dist/contract/raml/load.js';
import { assertExit, runCommand } from '../../support/command.js';
import { createProject } from '../../support/project.js';
import { reply, startServer } from '../../support/server.js';

const ORIGIN = 'https://shop.example';
export const FORM = 'application/x-www-form-urlencoded';

const pairs = (object) => Object.entries(object).map(([name, value]) => ({ name, value }));
const textOf = (body) => (typeof body === 'string' ? body : JSON.stringify(body));

/** `line` is `GET /path` or `GET https://host/path`. A body that is text is recorded as it is. */
export function entry(line, status, answer, options = {}) {
  const {
    body,
    bodyType = 'application/json',
    type = 'application/json',
    headers = {},
    responseHeaders = {},
  } = options;
  const [method, target] = line.split(' ');
  return {
    request: {
      method,
      url: target.startsWith('/') ? ORIGIN + target : target,
      headers: pairs(headers),
      postData: options.postData ?? (body === undefined ? undefined : { mimeType: bodyType, text: textOf(body) }),
    },
    response: {
      status,
      headers: pairs(responseHeaders),
      content:
        options.content ??
        (answer === undefined ? { mimeType: 'x-unknown' } : { mimeType: type, text: textOf(answer) }),
    },
    _resourceType: options.resourceType,
  };
}

export const archive = (entries) => ({ log: { version: '1.2', entries } });

/** Converts with the real command. `text` is what it wrote. */
export async function convert(entries, { output = 'api.raml', args = [], project = createProject() } = {}) {
  project.write('session.har', Buffer.isBuffer(entries) ? entries : archive(entries));
  const result = await runCommand(['har', 'session.har', '-o', output, ...args], { cwd: project.root });
  assertExit(result, 0);
  return { ...result, project, text: project.read(output) };
}

/** Converts in this process, and reads the contract back. */
export async function contractOf(entries, project = createProject()) {
  project.write('session.har', archive(entries));
  const { calls } = await readRecording(project.path('session.har'), 'session.har');
  const { text } = writeContract(calls);
  project.write('api.raml', Buffer.from(text));
  const contract = await loadContract('api.raml', { base: project.root });
  assert.deepEqual(contract.problems, [], text);
  const keys = contract.operations.map(({ key }) => key);
  const operation = (key) =>
    contract.operations.find((each) => each.key === key) ?? assert.fail(`${key} not in ${keys}`);
  return { ...contract, text, keys, operation, project };
}

export async function assertLintsClean(project) {
  const result = await runCommand(['lint', 'api.raml', '--strict', '--json'], { cwd: project.root });
  const [{ errors, warnings }] = JSON.parse(result.stdout).files;
  assert.deepEqual([...errors, ...warnings], []);
  assertExit(result, 0);
}

function canonicalBody(text = '') {
  try {
    return JSON.stringify(JSON.parse(text));
  } catch {
    return text.startsWith('--') ? 'multipart' : String(new URLSearchParams(text));
  }
}

function fingerprint(method, target, body, isStrict) {
  const { pathname, searchParams } = new URL(target, ORIGIN);
  searchParams.sort();
  return `${method} ${decodeURIComponent(pathname)}${isStrict ? `?${searchParams} ${canonicalBody(body)}` : ''}`;
}

/** A strict replay also compares the query and the body. Of several matches, each is given once, then the last again. */
export function startReplay(entries, { isStrict = true } = {}) {
  const waiting = new Set(entries);
  return startServer(({ method, url, body }) => {
    const wanted = fingerprint(method, url, body, isStrict);
    const matches = entries.filter(
      ({ request }) => fingerprint(request.method, request.url, request.postData?.text, isStrict) === wanted,
    );
    const found = matches.find((each) => waiting.has(each)) ?? matches.at(-1);
    if (!found) return reply(501, 'not recorded');
    waiting.delete(found);
    const { status, headers, content } = found.response;
    const own = Object.fromEntries(
      headers.filter(({ name }) => /^location$/i.test(name)).map(({ name, value }) => [name, value]),
    );
    return reply(status, Buffer.from(content.text ?? '', content.encoding), {
      'content-type': content.mimeType,
      ...own,
    });
  });
}

/** Runs the project's contract against a replay, or against the built-in mock without one. It must pass. */
export async function runContract(project, server) {
  const target = server ? ['--url', server.url] : [];
  const result = await runCommand(['api.raml', '--strict', ...target, '-r', 'pretty', '-r', 'json=report.json'], {
    cwd: project.root,
  });
  server?.close();
  assertExit(result, 0);
  return Object.fromEntries(project.readJson('report.json').cases.map(({ id, outcome }) => [id, outcome]));
}
