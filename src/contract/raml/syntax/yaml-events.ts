import { EVENT_ID, parseEvents, SCALAR_STYLE, YAMLException, type Event, type ScalarEvent } from 'js-yaml';
import { LIMITS } from '../../../base/data/limits.js';
import { SetupError, unlessThrown } from '../../../base/data/problem.js';
import type { Problems } from './problems.js';
import { positionOf, SourceError } from './source.js';
import type { Source } from './tree.js';

const MOST_REPAIRS = 500;
// eslint-disable-next-line no-control-regex
const NOT_YAML = /[\u0000-\u0008\u000b\u000c\u000e-\u001f\u007f-\u0084\u0086-\u009f\ufffe\uffff]/g;

/** A line's indentation with its list marks, and the gap after its key. */
const LAYOUT = /^[ \u00a0]*(?:-[ \u00a0]+)*(?:[^\s:]+:[ \u00a0]*)?/gm;

interface Tokens {
  readonly source: Source;
  readonly events: Event[];
}

/** Indents line `first`, and the lines after it that plainly go on with the same `[…]` or `{…}`. */
function indentFlowLines(text: string, first: number): string {
  const lines = text.split('\n');
  const widest = lines.slice(0, first).reduce((width, line) => Math.max(width, /^[ -]*/.exec(line)![0].length), 0);
  let previous = ',';
  for (let index = first; index < lines.length; index++) {
    const content = lines[index]!.trim();
    if (content && !/[,[{]$/.test(previous) && !/^[\]},]/.test(content)) break;
    lines[index] = ' '.repeat(widest + 1) + content;
    previous = content || previous;
  }
  return lines.join('\n');
}

/** Why a line that js-yaml stumbles over is wrong, where its own words would mislead. */
function explain(reason: string, line = ''): string {
  if (/^[ -]*[^\s"'#{[][^#]*?: +[^\s"'{[|>!&*#][^#]*?:(\s|$)/.test(line)) {
    return 'this text holds ": ", which YAML takes for a key; put the text in quotes';
  }
  return line.includes('\u00a0') ? `${reason}; this line holds a no-break space (U+00A0)` : reason;
}

/** Tokenises YAML. Where other RAML tools forgive a fault, the text is repaired, and keeps its line numbers. */
function tokeniseRepairing(original: Source, problems: Problems): Tokens {
  for (let source = original, repairs = 0; ; repairs++) {
    try {
      return { source, events: parseEvents(source.text, { maxDepth: LIMITS.nesting + 2 }) };
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      const { reason, mark } = error;
      const at = positionOf({ source, offset: mark?.position ?? 0 });
      if (reason.startsWith('nesting exceeded')) {
        throw new SetupError(`nesting passes the limit of ${LIMITS.nesting} levels`, at);
      }
      let { text } = source;
      if (reason === 'deficient indentation' && mark) {
        text = indentFlowLines(text, mark.line);
        problems.nit(at, 'YAML wants this line indented more than the key that it belongs to');
      } else if (/non-printable|null byte|valid JSON character/.test(reason)) {
        text = text.replace(NOT_YAML, '\ufffd');
        problems.slip(at, 'YAML allows no control characters; they are read as U+FFFD');
      }
      if (text === source.text || repairs === MOST_REPAIRS) {
        throw new SourceError(`not valid YAML: ${explain(reason, text.split('\n')[at.line - 1])}`, at);
      }
      source = { ...source, text, lineStarts: undefined };
    }
  }
}

function tryEvents(text: string): Event[] | undefined {
  return unlessThrown(() => parseEvents(text, { maxDepth: LIMITS.nesting + 2 }));
}

/** Text pasted from a web page has no-break spaces in place of spaces. YAML takes them for letters of a key. */
function withOrdinarySpaces(source: Source, problems: Problems): Source {
  const quoted = (tryEvents(source.text) ?? []).flatMap((event) =>
    event.type === EVENT_ID.SCALAR && event.style !== SCALAR_STYLE.PLAIN ? event : [],
  );
  let first: number | undefined;
  const text = source.text.replace(LAYOUT, (layout, start: number) => {
    const offset = start + layout.indexOf('\u00a0');
    const isContent = ({ valueStart, valueEnd, indent }: ScalarEvent): boolean =>
      valueStart <= offset && offset < valueEnd && offset - start >= indent;
    if (offset < start || quoted.some(isContent)) return layout;
    first ??= offset;
    return layout.replaceAll('\u00a0', ' ');
  });
  if (first === undefined || !tryEvents(text)) return source;
  problems.slip({ source, offset: first }, 'YAML takes a no-break space (U+00A0) for a letter; it is read as a space');
  return { ...source, text };
}

export function tokenise(source: Source, problems: Problems): Tokens {
  return tokeniseRepairing(source.text.includes('\u00a0') ? withOrdinarySpaces(source, problems) : source, problems);
}
