// What the start of a JSON body shows: one value, or one after another.
import { tryParseJson } from '../../base/text/json.js';

export type JsonProgress = 'nothing' | 'unfinished' | 'one' | 'several';

/** Where the first value ends; undefined where the text ends first. */
function endOfValue(text: string): number | undefined {
  let depth = 0;
  let isInString = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index]!;
    if (isInString && character === '\\') index++;
    else if (character === '"') isInString = !isInString;
    else if (isInString) continue;
    else if (character === '{' || character === '[') depth++;
    else if (character === '}' || character === ']') depth--;
    const isAtTop = depth <= 0 && !isInString;
    if (isAtTop && /["}\]\s]/.test(character)) return index + 1;
  }
  return undefined;
}

/** Text that is no JSON counts as unfinished. */
export function progressOfJson(text: string): JsonProgress {
  let rest = text.trimStart();
  for (const soFar of ['nothing', 'one'] as const) {
    if (rest === '') return soFar;
    const end = endOfValue(rest);
    if (end === undefined || tryParseJson(rest.slice(0, end)) === undefined) return 'unfinished';
    rest = rest.slice(end).trimStart();
  }
  return 'several';
}
