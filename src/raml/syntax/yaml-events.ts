import { parseEvents, YAMLException, type Event } from 'js-yaml';
import { LIMITS } from '../../contract/limits.js';
import type { Position } from '../../contract/position.js';
import { SetupError } from '../../contract/problem.js';
import type { Problems } from './problems.js';
import { positionOf } from './source.js';
import type { Source } from './tree.js';

const MOST_REPAIRS = 500;
// eslint-disable-next-line no-control-regex
const NOT_YAML = /[\u0000-\u0008\u000b\u000c\u000e-\u001f\u007f-\u0084\u0086-\u009f\ufffe\uffff]/g;

export class YamlSyntaxError extends Error {
  constructor(
    message: string,
    readonly at: Position,
  ) {
    super(message);
  }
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

/** Tokenises YAML. Where other RAML tools forgive a fault, the text is repaired, and keeps its line numbers. */
export function tokenise(original: Source, problems: Problems): { source: Source; events: Event[] } {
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
      if (text === source.text || repairs === MOST_REPAIRS) throw new YamlSyntaxError(`not valid YAML: ${reason}`, at);
      source = { ...source, text, lineStarts: undefined };
    }
  }
}
