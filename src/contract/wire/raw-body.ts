// Bodies that a client has already given a form: bytes, a Blob, a stream or a form.

/** The parts of the `form-data` package, which axios uses in Node.js, that are needed to read it. */
interface NodeFormData extends NodeJS.ReadableStream {
  getBoundary(): string;
}

const has = (value: unknown, method: string): boolean =>
  typeof (value as Record<string, unknown> | null | undefined)?.[method] === 'function';

export const isStream = (value: unknown): value is NodeJS.ReadableStream => has(value, 'pipe') && has(value, 'on');

/** By its tag, since touching the global FormData loads all of Node.js's fetch. */
const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export const isForm = (body: unknown): boolean => kindOf(body) === 'FormData' || has(body, 'getBoundary');

export function isRawBody(body: unknown): boolean {
  return (
    ArrayBuffer.isView(body) ||
    isStream(body) ||
    /^(ArrayBuffer|Blob|File|FormData|URLSearchParams|ReadableStream)$/.test(kindOf(body))
  );
}

/** By events, since the stream of `form-data` is of the old kind that cannot be iterated. */
function readStream(stream: NodeJS.ReadableStream): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    const { errored, readableEnded } = stream as { errored?: Error | null; readableEnded?: boolean };
    if (errored ?? readableEnded) {
      return reject(errored ?? new Error('the stream has already been read; open a new one for each request'));
    }
    stream.on('data', (chunk: Buffer | string) => chunks.push(Buffer.from(chunk)));
    stream.on('error', reject).on('end', () => resolve(Buffer.concat(chunks)));
    stream.resume();
  });
}

/** Undefined for plain data. */
export async function readRawBody(body: unknown): Promise<{ bytes: Buffer; contentType?: string } | undefined> {
  if (body instanceof Uint8Array) return { bytes: Buffer.from(body) };
  if (!isRawBody(body)) return undefined;
  if (isStream(body)) {
    const contentType = isForm(body)
      ? `multipart/form-data; boundary=${(body as NodeFormData).getBoundary()}`
      : undefined;
    return { bytes: await readStream(body), contentType };
  }
  const encoded = new Response(body as Blob);
  return {
    bytes: Buffer.from(await encoded.arrayBuffer()),
    contentType: encoded.headers.get('content-type') ?? undefined,
  };
}
