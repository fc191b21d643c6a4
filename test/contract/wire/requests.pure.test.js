import assert from 'node:assert/strict';
import fc from 'fast-check';
import { plan } from '../../../dist/index.js';
import { joinFrames, splitFrames } from '../../../dist/contract/wire/frames.js';
import { retryAfterMs } from '../../../dist/contract/wire/http.js';
import { readParts, writeParts } from '../../../dist/contract/wire/parts.js';
import { createProject } from '../../support/project.js';
import { holds } from '../../support/properties.js';

describe('a request', () => {
  const based = (baseUri, parameters = '') =>
    `#%RAML 1.0\ntitle: T\nbaseUri: "${baseUri}"\nbaseUriParameters: { ${parameters} }\n/it: { get: }`;

  it('keeps apart the base paths of contracts that would have the same URLs', async () => {
    const { root } = createProject({
      '.raml-config.json': { raml: '.', main: ['a.raml', 'b.raml'] },
      'a.raml': based('http://localhost/api/v1'),
      'b.raml': based('http://localhost/api/v2'),
    });
    const cases = await plan({ cwd: root, variables: {}, url: 'http://localhost/staging' });
    assert.deepEqual(
      cases.map(({ path }) => path),
      ['/staging/v1/it', '/staging/v2/it'],
    );
  });
});

describe('the codecs', () => {
  it('read back any parts that they wrote', () => {
    const name = fc.string({ unit: fc.constantFrom(...'aé ";=\\\r\n-'), minLength: 1 });
    const content = fc
      .array(fc.constantFrom('--raml-runner-boundary', '-x', '\r\n', '\0', 'é', '--'))
      .map((pieces) => Buffer.from(pieces.join('')));
    const part = fc.record(
      {
        name,
        content,
        fileName: fc.option(name, { nil: undefined }),
        mediaType: fc.constantFrom(undefined, 'image/png'),
      },
      { noNullPrototype: true },
    );
    return holds(
      fc.property(fc.array(part), fc.constantFrom('form-data', 'mixed', 'related'), (parts, kind) => {
        const { bytes, contentType } = writeParts(parts, `multipart/${kind}`);
        assert.deepEqual(readParts(bytes, contentType), parts);
      }),
    );
  });

  it('read the start of a stream, wherever it is cut, as whole records', () => {
    const frames = fc.array(fc.json().map((data) => ({ data })));
    return holds(
      fc.property(frames, fc.constantFrom('lines', 'sequence', 'events'), fc.nat(), (written, framing, at) => {
        const text = joinFrames(written, framing);
        const dataOf = (all) => all.map(({ data }) => data.trim());
        assert.deepEqual(dataOf(splitFrames(text, framing)), dataOf(written));
        const start = splitFrames(text.slice(0, at % (text.length + 1)), framing, true);
        assert.deepEqual(dataOf(start), dataOf(written.slice(0, start.length)));
      }),
    );
  });

  it('read every form of an HTTP date as GMT', () => {
    const zone = process.env.TZ;
    process.env.TZ = 'Asia/Tokyo';
    const waits = [
      'Wed, 06 Nov 2047 08:49:37 GMT',
      'Wednesday, 06-Nov-47 08:49:37 GMT',
      'Wed Nov  6 08:49:37 2047',
    ].map((text) => retryAfterMs(text) + Date.now());
    if (zone === undefined) delete process.env.TZ;
    else process.env.TZ = zone;
    assert.deepEqual(
      waits.map((time) => Math.round(time / 60_000)),
      Array(3).fill(Math.round(Date.UTC(2047, 10, 6, 8, 49, 37) / 60_000)),
    );
  });
});
