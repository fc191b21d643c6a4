// An example password in a contract is often a real one, and no request needs to have used it.
import { REDACTED } from './fields.js';
import { isSecretName } from '../../inference/names/secrets.js';

const HOLDS_VALUES = /^(examples?|default|enum)$/;
const KEY = /^([\s-]*)["']?([^\s"'{[#][^:"']{0,100})["']?:(?:\s|$)/;
/** A key and its scalar or list, in flow style. */
const FLOW_PAIR = /(?<=[{,]\s{0,20})["']?([\w-]{1,80})\??["']?:\s*("(?:[^"\\]|\\.)*"|'[^']*'|\[[^\]]*\]|[^,{}]*)/g;

/** Either `password:` inside an example, or an example inside the declaration of `password:`. */
function leadsToSecret(keys: readonly string[]): boolean {
  const holder = keys.findIndex((key) => HOLDS_VALUES.test(key));
  if (holder < 0) return false;
  return keys.slice(Math.max(0, holder - 1)).some((key) => !key.startsWith('/') && isSecretName(key));
}

function hideInFlow(text: string, keys: readonly string[]): string {
  const path = [...keys];
  return text.replace(FLOW_PAIR, (pair, key: string, value: string) => {
    if (value === '') path.push(key);
    return value !== '' && leadsToSecret([...path, key]) ? pair.slice(0, -value.length) + REDACTED : pair;
  });
}

/** The lines of a contract's file, without the example values of whatever has a secret's name. */
export function hideExampleSecrets(lines: readonly string[]): string[] {
  // A file that has no header and declares no properties may be an included example.
  const isSchema = lines.some((line) => /(^|[\s{,])"?(\$schema|properties)"?:/.test(line));
  const isExample = lines[0]?.startsWith('#%RAML') ? lines[0].includes('NamedExample') : !isSchema;
  const open = isExample ? [{ indent: -1, key: 'example' }] : [];
  return lines.map((line) => {
    if (/^\s*(#|$)/.test(line)) return line;
    const [head = /^[\s-]*/.exec(line)![0], margin = head, key] = KEY.exec(line) ?? [];
    while (open.length > 0 && open.at(-1)!.indent >= margin.length) open.pop();
    if (key !== undefined) open.push({ indent: margin.length, key: key.replace(/\?$/, '') });
    const keys = open.map((each) => each.key);
    const value = line.slice(head.length);
    if (/^\s*([|>][+-]?|[{}[\],]*|!include .*)\s*$/.test(value)) return line;
    if (leadsToSecret(keys)) return head + (value.trimStart().startsWith('"') ? `"${REDACTED}"` : REDACTED);
    return head + hideInFlow(value, keys);
  });
}
