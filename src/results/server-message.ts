import { isObject, type Value } from '../base/data/value.js';
import { isSecretName } from '../inference/names/secrets.js';
import { MESSAGE_NAMES, MESSAGE_PARTS } from '../inference/names/values.js';
import { contains, isOneOf } from '../inference/names/words.js';
import { tryParseJson } from '../base/text/json.js';

const IN_MARKUP = /<(?:\w{1,20}:)?(?:message|faultstring|detail|title)>([^<]*)</i;

/** The text in an error body that is likeliest to say why. */
export function serverMessage(bytes: Buffer): string | undefined {
  const text = bytes.subarray(0, 20_000).toString().trim();
  const textsIn = (value: Value | undefined, name = ''): [string, string][] =>
    typeof value === 'string'
      ? [[name, value]]
      : Array.isArray(value)
        ? value.flatMap((item) => textsIn(item, name))
        : Object.entries(isObject(value) ? value : {}).flatMap(([key, item]) => textsIn(item, key));
  const parsed = tryParseJson(text);
  const texts = textsIn(parsed ?? (text.startsWith('<') ? (IN_MARKUP.exec(text)?.[1]?.trim() ?? '') : text)).filter(
    ([name, value]) => value !== '' && !isSecretName(name),
  );
  const [name, message] = texts.find(([key]) => isOneOf(key, MESSAGE_NAMES)) ?? texts[0] ?? [];
  const isOfField = name && !contains(name, MESSAGE_PARTS);
  // A cut could split a secret, so a long one is left to the excerpt of the body.
  if (message === undefined || message.length > 300) return undefined;
  return isOfField ? `${name}: ${message}` : message;
}
