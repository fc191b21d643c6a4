// Examples as text to show.
import type { Body } from '../../contract/model/contract.js';
import { formatOf } from '../../contract/model/media-type.js';
import { unlessRefused } from '../../base/data/problem.js';
import { isUntyped, type Example, type Shape } from '../../contract/model/shape.js';
import { exampleBody } from '../../mock/answers.js';
import { stringifyJson, tryParseJson } from '../../base/text/json.js';
import { examplesOf } from '../../inference/values/choose.js';
import { encodeBody } from '../../contract/wire/encode-body.js';
import { decodeText } from '../../contract/wire/charset.js';
import type { Sample } from './manual.js';

/** A longer body that nobody wrote teaches less than the table beside it. */
const LONGEST_GENERATED = 2000;

/** A schema that cannot be compiled costs its samples, not the page. */
export const unlessFaulty = <Item>(make: () => Item[]): Item[] => unlessRefused(make) ?? [];

function exampleText(shape: Shape, example: Example, mediaType?: string): Pick<Sample, 'language' | 'text'> {
  const { value, syntax, text } = example;
  const format = mediaType === undefined ? undefined : formatOf(mediaType);
  if (typeof value === 'string' && (syntax !== undefined || format !== 'json') && syntax !== 'json') {
    return { language: syntax === 'xml' ? 'xml' : 'text', text: (text ?? value).trimEnd() };
  }
  if (format !== 'xml' && format !== 'form') return { language: 'json', text: stringifyJson(value, 2) };
  const { bytes, contentType } = encodeBody({ mediaType: mediaType!, shape, value, example });
  return { language: format === 'xml' ? 'xml' : 'text', text: decodeText(bytes, contentType) };
}

/** `fallbackTitle` is for an example without a name. */
export function writtenSamples(shape: Shape, fallbackTitle: string, mediaType?: string): Sample[] {
  return unlessFaulty(() =>
    examplesOf(shape).map((example) => ({
      title: example.name ?? fallbackTitle,
      description: example.description,
      ...exampleText(shape, example, mediaType),
    })),
  );
}

export function schemaSamples({ xmlSchema }: Shape): Sample[] {
  const [file] = xmlSchema?.files ?? [];
  return file ? [{ title: 'XML Schema', language: 'xml', text: file.contents.trimEnd() }] : [];
}

/** What the mock answers for a JSON body that has no example. */
export function generatedSamples(body: Body, operationKey: string): Sample[] {
  if (formatOf(body.mediaType) !== 'json' || isUntyped(body.shape) || body.shape.fault) return [];
  return unlessFaulty(() => {
    const { bytes } = exampleBody(body, undefined, operationKey);
    const value = bytes.length > LONGEST_GENERATED ? undefined : tryParseJson(bytes.toString());
    return value === undefined
      ? []
      : [{ title: 'generated from the type', language: 'json', text: stringifyJson(value, 2) }];
  });
}
