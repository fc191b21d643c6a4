/** The parts of the `form-data` package, which axios uses in Node.js, that are needed to read it. */
interface NodeFormData {
  getBuffer(): Buffer;
  getBoundary(): string;
}

/** The bytes of a body that a client has already given a form: bytes, a Blob or a form. Undefined for plain data. */
export async function readRawBody(body: unknown): Promise<{ bytes: Buffer; contentType?: string } | undefined> {
  if (typeof (body as Partial<NodeFormData> | undefined)?.getBuffer === 'function') {
    const form = body as NodeFormData;
    return { bytes: form.getBuffer(), contentType: `multipart/form-data; boundary=${form.getBoundary()}` };
  }
  const isRaw =
    ArrayBuffer.isView(body) || [ArrayBuffer, Blob, FormData, URLSearchParams].some((kind) => body instanceof kind);
  if (!isRaw) return undefined;
  const encoded = new Response(body as Blob);
  return {
    bytes: Buffer.from(await encoded.arrayBuffer()),
    contentType: encoded.headers.get('content-type') ?? undefined,
  };
}
