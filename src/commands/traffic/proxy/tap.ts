// Streams a body on, and keeps a copy of it for the judge.
import type { IncomingMessage, OutgoingMessage } from 'node:http';
import { framingOf } from '../../../contract/model/media-type.js';
import { NO_BODY } from '../../../mock/messages.js';
import { repeatedHeaders } from '../../../contract/wire/http.js';
import type { ObservedMessage } from '../observed.js';
import { PAST_LIMIT } from '../verdict.js';
import { pairsOf } from './headers.js';

export const hasBody = ({ headers }: IncomingMessage): boolean =>
  headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;

export class Tap {
  private chunks: Buffer[] = [];
  private size = 0;
  hasEnded = false;

  constructor(
    private readonly source: IncomingMessage,
    private readonly maxBody: number,
  ) {}

  /** At the pace of the slower end. */
  pipeTo(sink: OutgoingMessage): void {
    const { source } = this;
    const length = Number(source.headers['content-length']);
    // An event stream may stay silent for long after its head.
    if (Number.isNaN(length)) {
      queueMicrotask(
        () => this.size + source.readableLength > 0 || source.complete || sink.destroyed || sink.write(NO_BODY),
      );
    }
    const resume = (): void => void source.resume();
    sink.on('close', resume);
    source.on('data', (chunk: Buffer) => {
      if ((this.size += chunk.length) <= this.maxBody) this.chunks.push(chunk);
      else this.chunks = [];
      // Ending with the last bytes saves a write.
      if (this.size === length) return void sink.end(chunk);
      // A request emits no `drain` once its answer has ended, so the pace comes from the writes themselves.
      if (!sink.destroyed && !sink.write(chunk, resume)) source.pause();
    });
    source.on('end', () => {
      this.hasEnded = true;
      if (source.rawTrailers.length > 0) sink.addTrailers(pairsOf(source.rawTrailers));
      if (!sink.writableEnded) sink.end();
    });
  }

  /** What has passed so far. */
  observed(): ObservedMessage {
    const { source, chunks } = this;
    const { headers } = source;
    const isWhole =
      this.hasEnded || this.size === Number(headers['content-length'] ?? (source.method && !hasBody(source) ? 0 : NaN));
    const isCut = !isWhole && framingOf(headers['content-type'] ?? '') !== undefined;
    const body =
      this.size > this.maxBody
        ? PAST_LIMIT
        : isWhole || isCut
          ? chunks.length === 1
            ? chunks[0]!
            : Buffer.concat(chunks)
          : 'had not ended when the client left';
    return { headers, repeated: repeatedHeaders(source), body, isPacked: true, isCut };
  }
}
