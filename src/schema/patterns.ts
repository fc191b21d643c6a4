const compiled = new Map<string, RegExp | undefined>();

function tryRegExp(source: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

/**
 * Compiles with the `u` flag where the pattern allows it: that flag refuses needless escapes such as `\-`.
 * A leading `(?i)`, from Java and Perl, becomes a flag. Undefined for what is no regular expression.
 */
export function compilePattern(pattern: string): RegExp | undefined {
  if (!compiled.has(pattern)) {
    const [prefix = '', flags = ''] = /^\(\?([ims]{1,3})\)/.exec(pattern) ?? [];
    const source = pattern
      .slice(prefix.length)
      .replace(/^\\A/, '^')
      .replace(/(?<!\\)\\[zZ]$/, '$');
    compiled.set(pattern, tryRegExp(source, `${flags}u`) ?? tryRegExp(source, flags));
  }
  return compiled.get(pattern);
}

export function matchesPattern(pattern: string, text: string): boolean {
  return compilePattern(pattern)?.test(text) ?? false;
}
