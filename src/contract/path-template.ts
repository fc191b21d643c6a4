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
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    return undefined;
  }
}

/** Gives the decoded parameters of a path, or of one segment, that fits the template. */
export function templateMatcher(template: string): (path: string) => [name: string, value: string][] | undefined {
  const names: string[] = [];
  const pieces = template.split(PARAMETER);
  let source = '';
  for (let index = 0; index < pieces.length; index += 3) {
    const [literal = '', plus, name] = pieces.slice(index, index + 3);
    source += encodeLiteral(literal).replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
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

/** Percent-encodes what a path cannot hold, and leaves what is already encoded. */
export function encodeLiteral(text: string): string {
  return text.replace(/[^\w\-.~!$&'()*+,;=:@/%?]|%(?![\da-fA-F]{2})/gu, percentEncode);
}

/** As encodeURIComponent, which throws on half a surrogate pair. */
export function percentEncode(text: string): string {
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\ufffd'));
}
