// Gives a refusal as data, whether it came as JSON, XML, HTML or plain text.
import { groupBy } from '../../base/data/group.js';
import { unlessThrown } from '../../base/data/problem.js';
import type { Value } from '../../base/data/value.js';
import { tryParseJson } from '../../base/text/json.js';
import { parseXml, type XmlElement } from '../../base/text/xml.js';

/** A part of a longer body would not parse, and as text its echo of the request would accuse everything. */
const LONGEST_BODY = 500_000;
const ENTITIES = { quot: '"', '#34': '"', apos: "'", '#39': "'", '#x27': "'", lt: '<', gt: '>', amp: '&', nbsp: ' ' };
const ENTITY = new RegExp(`&(${Object.keys(ENTITIES).join('|')});`, 'g');

export function documentOf(body: string): Value {
  if (body.length > LONGEST_BODY) return null;
  if (!body.trimStart().startsWith('<')) return tryParseJson(body) ?? body;
  const isHtml = /<(html|body|p|h1|pre|div)[\s>]/i.test(body);
  return (isHtml ? undefined : unlessThrown(() => dataOf(parseXml(body)))) ?? textOfPage(body);
}

function dataOf({ attributes, children, text }: XmlElement): Value {
  if (attributes.size === 0 && children.length === 0) return text.trim();
  const members = [...groupBy(children, ({ name }) => name)].map(([name, same]): [string, Value] => [
    name,
    same.length === 1 ? dataOf(same[0]!) : same.map(dataOf),
  ]);
  return Object.fromEntries<Value>([['text', text.trim()], ...attributes, ...members]);
}

const textOfPage = (page: string): string =>
  page
    .replace(/<(style|script)\b[^]*?(<\/\1>|$)|<\/?(b|i|em|strong|code|span)>/gi, '')
    .replace(/<[^<>]*>/g, '\n')
    .replace(ENTITY, (_, name: keyof typeof ENTITIES) => ENTITIES[name]);
