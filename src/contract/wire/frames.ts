// The framing of streams: JSON Lines, JSON text sequences and server-sent events.
import type * as EventSource from 'eventsource-parser';
import type { Framing } from '../model/media-type.js';
import { requireLibrary } from '../../base/system/libraries.js';

/** One record as text. Only an event has more than `data`. */
export interface Frame {
  readonly data: string;
  readonly event?: string;
  readonly id?: string;
}

const RECORD_SEPARATOR = '\x1e';

function readEvents(text: string, isCut: boolean): Frame[] {
  const events: Frame[] = [];
  let strays = 0;
  const { createParser } = requireLibrary('eventsource-parser') as typeof EventSource;
  createParser({ onEvent: (event) => events.push(event), onError: () => strays++ }).feed(isCut ? text : `${text}\n\n`);
  // Unknown fields are lawful beside events. With no event at all, this is some other text.
  if (events.length === 0 && strays > 0) throw new Error('it has text but no "data:" line');
  return events;
}

/** With `isCut`, the text may end in the middle of a record, which is then left out. */
export function splitFrames(text: string, framing: Framing, isCut = false): Frame[] {
  if (framing === 'events') return readEvents(text, isCut);
  const pieces = text.split(framing === 'lines' ? '\n' : RECORD_SEPARATOR);
  if (framing === 'sequence' && pieces[0]!.trim() !== '') {
    throw new Error('it does not start with the record separator 0x1E');
  }
  if (isCut && !text.endsWith('\n')) pieces.pop();
  return pieces.filter((piece) => piece.trim() !== '').map((data) => ({ data }));
}

export function joinFrames(frames: readonly Frame[], framing: Framing): string {
  const field = (name: string, text: string | undefined): string =>
    text === undefined
      ? ''
      : text
          .split(/\r\n?|\n/)
          .map((line) => `${name}: ${line}\n`)
          .join('');
  const write = ({ data, event, id }: Frame): string =>
    framing === 'events'
      ? `${field('event', event)}${field('id', id)}${field('data', data)}\n`
      : `${framing === 'sequence' ? RECORD_SEPARATOR : ''}${data}\n`;
  return frames.map(write).join('');
}

/** Text that stands for a whole stream, with the framing and the last line end that it may lack. */
export function asFramed(text: string, framing: Framing): string {
  const body = text.trimEnd();
  if (framing === 'events') {
    return /^(data|event|id|retry)?:/.test(body) ? `${body}\n\n` : joinFrames([{ data: body }], framing);
  }
  return framing === 'sequence' && !body.startsWith('\x1e')
    ? joinFrames(splitFrames(body, 'lines'), framing)
    : body && `${body}\n`;
}
