import { formatOf, framingOf, type BodyFormat, type Framing } from '../../model/media-type.js';
import { messageOf, SetupError, unlessThrown } from '../../../base/data/problem.js';
import { alternativesOf, isTextKind, isUntyped, propertyNamed, type Example, type Shape } from '../../model/shape.js';
import { isEventShape, isListOfRecords, isWholeText, recordShapeOf } from '../../model/stream-shape.js';
import { valuesEqual, type Value } from '../../../base/data/value.js';
import { fits } from '../../schema/validate.js';
import { JsonError, parseJson, tryParseJson } from '../../../base/text/json.js';
import { asFramed, splitFrames, type Frame } from '../../wire/frames.js';
import { child, entriesOf, isEmpty, textOf, toValue, withoutAnnotations } from '../syntax/node.js';
import type { Entry, Node, ScalarNode } from '../syntax/tree.js';
import { Problems } from '../syntax/problems.js';
import { positionOf } from '../syntax/source.js';
import { isAnnotationKey } from '../syntax/vocabulary.js';
import { typedValue } from './typed-value.js';

const LONG_FORM_KEYS = new Set(['value', 'strict', 'displayName', 'description']);

export interface ExampleContext {
  readonly shape: Shape;
  /** Set where the shape is a body. */
  readonly mediaType?: string;
  /** A parameter or header: `"5"` and `5` are the same on the wire. */
  readonly isParameter?: boolean;
  readonly problems: Problems;
}

type Content = Pick<Example, 'value' | 'text' | 'syntax'>;

function isLongForm(node: Node, shape: Shape): boolean {
  const inner = child(node, 'value');
  const keys = entriesOf(node).map(({ key }) => key.text);
  if (!inner || !keys.every((key) => LONG_FORM_KEYS.has(key) || isAnnotationKey(key))) return false;
  // `{ value: 5 }` is the instance itself where the type has such a property.
  const couldBeInstance = alternativesOf(shape).some((member) => keys.every((key) => propertyNamed(member, key)));
  return (
    !couldBeInstance || child(inner, 'value') !== undefined || (inner.kind === 'scalar' && /^\s*\{/.test(inner.text))
  );
}

/** An example that is written as a stream. Under `T`, its first record stands for it. */
function readStream(text: string, shape: Shape, framing: Framing): Content | undefined {
  const isOneValue = tryParseJson(text) !== undefined && (!isListOfRecords(shape) || text.trimStart().startsWith('['));
  const valueOf = ({ data, event = 'message', id }: Frame): Value => {
    if (framing !== 'events') return parseJson(data);
    const value = tryParseJson(data) ?? data;
    return isEventShape(recordShapeOf(shape)) ? { event, data: value, ...(id !== undefined && { id }) } : value;
  };
  const records = isOneValue
    ? undefined
    : unlessThrown(() => splitFrames(asFramed(text, framing), framing).map(valueOf));
  return records?.length ? { value: isListOfRecords(shape) ? records : records[0]!, text } : undefined;
}

/** Reads an example that is written as JSON or XML text; undefined for one that is not. */
function readDocument(
  node: ScalarNode,
  { shape, mediaType, problems }: ExampleContext,
  strict: boolean,
): Content | undefined {
  const { text, style } = node;
  const format: BodyFormat | undefined = mediaType === undefined ? undefined : formatOf(mediaType);
  const framing = mediaType === undefined || isWholeText(shape) ? undefined : framingOf(mediaType);
  const records = framing && readStream(text, shape, framing);
  if (records) return records;
  const members = alternativesOf(shape);
  const isOpaque = format === 'binary' || (format === 'text' && !framing);
  const { verbatim } = node.source;
  const isContent = isUntyped(shape) || isWholeText(shape) || !/^\s*[[{]/.test(text);
  if (style === 'file' && verbatim !== undefined && isOpaque && isContent && !mediaType!.includes('*')) {
    // Text in another encoding is sent as UTF-8, with the line ends that it had.
    const isRecoded = format === 'text' && shape.kind !== 'file' && /[\0\udc80-\udcff]/u.test(verbatim);
    return { value: !isRecoded ? verbatim : verbatim.includes('\r') ? text.replaceAll('\n', '\r\n') : text };
  }
  const isText = members.every(({ kind }) => isTextKind(kind) || kind === 'nil');
  if (text.trimStart().startsWith('<') && (format === 'xml' || (!isText && format !== 'json'))) {
    return { value: text, text, syntax: 'xml' };
  }
  const isPrinted = style === 'block' || style === 'file';
  if (isText) {
    const value = format === 'json' && isPrinted ? tryParseJson(text) : undefined;
    return typeof value === 'string' || value === null ? { value, text, syntax: 'json' } : undefined;
  }
  if (isUntyped(shape) && isOpaque) return undefined;
  const looksLikeJson = /^\s*[[{]/.test(text);
  if (!looksLikeJson && !isPrinted && !(format === 'json' && text.startsWith('"'))) return undefined;
  try {
    return { value: parseJson(text), text, syntax: 'json' };
  } catch (error) {
    if (error instanceof JsonError && error.isLimit) throw new SetupError(error.reason, positionOf(node));
    if (!looksLikeJson || (format !== 'json' && members.some(({ kind }) => isTextKind(kind)))) return undefined;
    const start = positionOf(node);
    const at = error instanceof JsonError && isPrinted ? { ...start, line: start.line + error.line - 1 } : start;
    const reason = error instanceof JsonError ? error.reason : messageOf(error);
    if (strict) problems.slip(at, `the example is not valid JSON (${reason}); it is used as written`);
    return { value: text, text, syntax: 'malformed' };
  }
}

/** `"5"` for an integer parameter, or one item for a list, is plain in meaning. */
export function readValue(node: Node, { shape, isParameter, problems }: ExampleContext): Example['value'] {
  const itemShape = isParameter && node.kind === 'scalar' && !node.text.startsWith('[') ? shape.items : undefined;
  const { kind } = itemShape ?? shape;
  const isQuotedLiteral = isParameter && node.kind === 'scalar' && ['number', 'integer', 'boolean'].includes(kind);
  const value = typedValue(
    isQuotedLiteral ? { ...node, text: node.text.trim(), style: 'plain' } : node,
    [itemShape ?? shape],
    problems,
  );
  // A block scalar ends in a line break that belongs in no URL or header.
  const trimmed = isParameter && typeof value === 'string' ? value.replace(/\n+$/, '') : value;
  return itemShape ? [trimmed] : trimmed;
}

function readExample(written: Node, name: string | undefined, context: ExampleContext): Example {
  const long = isLongForm(written, context.shape) ? written : undefined;
  const node = child(long, 'value') ?? written;
  const strict = textOf(child(long, 'strict')) !== 'false';
  const mayBeDocument = node.kind === 'scalar' && (!context.isParameter || /^\s*[[{]/.test(node.text));
  const { value, text, syntax }: Content = (mayBeDocument ? readDocument(node, context, strict) : undefined) ?? {
    value: readValue(node, strict ? context : { ...context, problems: new Problems() }),
  };
  const literal =
    name !== undefined && node.kind === 'map' && !valuesEqual(value, toValue(node)) ? toValue(node) : undefined;
  return {
    value,
    literal,
    text,
    syntax,
    name,
    strict,
    description: textOf(child(long, 'description')),
    at: positionOf(node),
  };
}

const isNameKey = ({ key }: Entry): boolean => !isAnnotationKey(key.text) && key.text !== 'uses';

/** The entries of a NamedExample fragment that is included where one example belongs; none if it holds a bare value. */
function entriesOfFragment(node: Node, holder: Node, context: ExampleContext): Entry[] {
  const { shape } = context;
  const isFragment = node.source !== holder.source && /^#%RAML 1.0 NamedExample/.test(node.source.text);
  const entries = isFragment && !isLongForm(node, shape) ? entriesOf(node).filter(isNameKey) : [];
  const objects = alternativesOf(shape)
    .flatMap((member) => [member, ...(member.variants ?? [])])
    .filter(({ kind }) => kind === 'object' || kind === 'any');
  if (objects.length === 0) return entries;
  const isStructured = ({ value }: Entry): boolean => value.kind !== 'scalar' || /^\s*[[{<]/.test(value.text);
  const fitsAlone = ({ value }: Entry): boolean =>
    fits(shape, readExample(value, undefined, { ...context, problems: new Problems() }).value);
  const isMap = objects.some(({ patternProperties }) => patternProperties);
  const isName = (entry: Entry): boolean =>
    !objects.some((object) => propertyNamed(object, entry.key.text)) &&
    ((isStructured(entry) && !isMap) || (!isUntyped(shape) && fitsAlone(entry)));
  return entries.every(isName) ? entries : [];
}

/** One example, or those of a NamedExample fragment in its place. The first keeps the name that the place gives it. */
function readInPlace(written: Node, name: string | undefined, holder: Node, context: ExampleContext): Example[] {
  const long = isLongForm(written, context.shape) ? written : undefined;
  const inner = child(long, 'value');
  const entries = entriesOfFragment(inner ?? written, inner ? written : holder, context);
  if (entries.length === 0) return [readExample(written, name, context)];
  context.problems.slip(holder, 'a NamedExample fragment belongs straight under examples');
  const isLoose = textOf(child(long, 'strict')) === 'false';
  // A name makes a case id, and only the examples of an object have always had theirs here.
  const keepsOwnName =
    name === undefined && !long && context.shape.properties && entries.every(({ value }) => value.kind === 'map');
  return entries.map(({ key, value }, index) => {
    const example = readExample(value, index === 0 && !keepsOwnName ? name : key.text, context);
    return isLoose ? { ...example, strict: false } : example;
  });
}

/** The `example` and `examples` of a declaration. */
export function readExamples(declaration: Node, context: ExampleContext): Example[] {
  const [one, many] = [child(declaration, 'example'), child(declaration, 'examples')];
  const { shape, problems } = context;
  const hasOne = one && (!isEmpty(one) || alternativesOf(shape).some(({ kind }) => kind === 'nil'));
  const examples = hasOne ? readInPlace(one, undefined, declaration, context) : [];
  if (!many || isEmpty(many)) return examples;
  if (many.kind === 'map' && !isLongForm(many, shape)) {
    const named = withoutAnnotations(many);
    return [...examples, ...named.flatMap(({ key, value }) => readInPlace(value, key.text, many, context))];
  }
  problems.slip(many, 'examples must map names to examples');
  const unnamed = many.kind === 'list' ? many.items : [many];
  return [...examples, ...unnamed.flatMap((node) => readInPlace(node, undefined, many, context))];
}
