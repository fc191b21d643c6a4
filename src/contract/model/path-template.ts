import { unlessThrown } from '../../base/data/problem.js';

const PARAMETER = /\{(\+?)([^{}]+)\}/g;

export function templateParameters(template: string): string[] {
  return template.includes('{') ? [...new Set(Array.from(template.matchAll(PARAMETER), (match) => match[2]!))] : [];
}

/** Replaces each parameter; `keepsSlashes` is true for `{+name}`. */
export function fillTemplate(template: string, fill: (name: string, keepsSlashes: boolean) => string): string {
  return template.replace(PARAMETER, (_, plus: string, name: string) => fill(name, plus === '+'));
}

/** The parameters that choose a media type, not a resource. */
export function isExtensionParameter(name: string): boolean {
  return name === 'ext' || name === 'mediaTypeExtension';
}

export function percentDecode(text: string): string | undefined {
  return text.includes('%') ? unlessThrown(() => decodeURIComponent(text)) : text;
}

export type Pairs = [name: string, value: string][];

/** Gives the decoded parameters of a path, or of one segment, that fits the template. */
export function templateMatcher(template: string): (path: string) => Pairs | undefined {
  const [exact, loose] = [matcherOf(template, false), matcherOf(template, true)];
  return (path) => exact(path) ?? (path.includes('%') ? loose(path) : undefined);
}

/** With `isLoose`, the template's own punctuation may be percent-encoded, as many clients write it. */
function matcherOf(template: string, isLoose: boolean): (path: string) => Pairs | undefined {
  const names: string[] = [];
  const pieces = template.split(PARAMETER);
  let source = '';
  for (let index = 0; index < pieces.length; index += 3) {
    const [literal = '', plus, name] = pieces.slice(index, index + 3);
    source += encodeLiteral(literal).replace(/%..|[^\w/]/g, (text) => {
      const hex = text.length > 1 ? text.slice(1) : text.charCodeAt(0).toString(16);
      const encoded = `%${hex.replace(/[a-f]/gi, (digit) => `[${digit.toLowerCase()}${digit.toUpperCase()}]`)}`;
      return text.length > 1 ? encoded : isLoose ? `(?:\\${text}|${encoded})` : `\\${text}`;
    });
    if (name === undefined) break;
    names.push(name);
    if (isExtensionParameter(name) && !literal.endsWith('.')) source += '((?:\\.[^./]+)?)';
    else if (plus) source += '(.+)';
    // A parameter may be blank beside other text, but not as a whole segment.
    else source += /(^|\/)$/.test(literal) ? '([^/]+?)' : '([^/]*?)';
  }
  const pattern = new RegExp(`^${source}$`);
  return (path) => {
    const values = pattern.exec(path)?.slice(1).map(percentDecode);
    return values?.every((value) => value !== undefined)
      ? values.map((value, index) => [names[index]!, value])
      : undefined;
  };
}

/** The ways to read a segment with several parameters, as `a.b.txt` has two under `{name}.{kind}`. */
export function templateSplitter(template: string): (segment: string) => Generator<Pairs> {
  const end = template.indexOf('}') + 1;
  const isLast = !template.includes('{', end);
  const matchFirst = templateMatcher(isLast ? template : template.slice(0, end));
  const splitRest = isLast ? undefined : templateSplitter(template.slice(end));
  const matchRest = templateMatcher(template.slice(end));
  return function* (segment) {
    for (let length = splitRest ? 0 : segment.length; length <= segment.length; length++) {
      const first = !splitRest || matchRest(segment.slice(length)) ? matchFirst(segment.slice(0, length)) : undefined;
      if (first) for (const rest of splitRest?.(segment.slice(length)) ?? [[]]) yield [...first, ...rest];
    }
  };
}

/** Percent-encodes what a path cannot hold, and leaves what is already encoded. */
export function encodeLiteral(text: string): string {
  return text.replace(/[^\w\-.~!$&'()*+,;=:@/%?]|%(?![\da-fA-F]{2})/gu, percentEncode);
}

/** As encodeURIComponent, which throws on half a surrogate pair. */
export function percentEncode(text: string): string {
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\ufffd'));
}
