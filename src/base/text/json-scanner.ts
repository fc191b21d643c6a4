// The slow path of JSON parsing: JSON.parse rounds long integers and does not always say where a fault lies.
import { LIMITS } from '../data/limits.js';
import { narrowInteger, setOwn, type Value, type ValueObject } from '../data/value.js';
import { lineStartsOf, locateOffset } from './lines.js';

export class JsonError extends Error {
  readonly line: number;
  readonly column: number;

  constructor(
    readonly reason: string,
    text: string,
    offset: number,
    /** True where the text may be sound JSON that passes the nesting limit. */
    readonly isLimit = false,
  ) {
    const { line, column } = locateOffset(lineStartsOf(text.slice(0, offset)), offset);
    super(`${reason} at line ${line}, column ${column}`);
    this.line = line;
    this.column = column;
  }
}

const SPACE = /[ \t\r\n]*/y;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// Converting longer runs of digits takes quadratic time, and no RAML format needs them.
const EXACT_INTEGER = /^-?\d{16,400}$/;

export function scanJson(text: string): Value {
  let offset = 0;

  function fail(expected: string): never {
    throw new JsonError(offset < text.length ? `expected ${expected}` : 'unexpected end', text, offset);
  }

  function peek(): string | undefined {
    if (text.charCodeAt(offset) <= 32) {
      SPACE.lastIndex = offset;
      SPACE.test(text);
      offset = SPACE.lastIndex;
    }
    return text[offset];
  }

  function take(character: string): boolean {
    const found = peek() === character;
    if (found) offset++;
    return found;
  }

  function readString(): string {
    const start = offset;
    for (offset++; text[offset] !== '"'; offset += text[offset] === '\\' ? 2 : 1) {
      if (offset >= text.length || text[offset] === '\n') fail('a closing quote');
    }
    try {
      return JSON.parse(text.slice(start, ++offset)) as string;
    } catch {
      throw new JsonError('bad escape or control character in a string', text, start);
    }
  }

  function readObject(depth: number): ValueObject {
    const object: ValueObject = {};
    if (take('}')) return object;
    do {
      if (peek() !== '"') fail('a property name in double quotes');
      const name = readString();
      if (!take(':')) fail('":"');
      setOwn(object, name, readValue(depth));
    } while (take(','));
    return take('}') ? object : fail('"," or "}"');
  }

  function readArray(depth: number): Value[] {
    const items: Value[] = [];
    if (take(']')) return items;
    do items.push(readValue(depth));
    while (take(','));
    return take(']') ? items : fail('"," or "]"');
  }

  function readValue(depth: number): Value {
    const first = peek();
    if (first === '"') return readString();
    if (first === '{' || first === '[') {
      if (depth >= LIMITS.nesting) {
        throw new JsonError(`nesting passes the limit of ${LIMITS.nesting} levels`, text, offset, true);
      }
      offset++;
      return first === '{' ? readObject(depth + 1) : readArray(depth + 1);
    }
    LITERAL.lastIndex = offset;
    const literal = LITERAL.exec(text)?.[0] ?? fail('a value');
    offset += literal.length;
    return EXACT_INTEGER.test(literal) ? narrowInteger(BigInt(literal)) : (JSON.parse(literal) as Value);
  }

  const value = readValue(0);
  return peek() === undefined ? value : fail('the end');
}
