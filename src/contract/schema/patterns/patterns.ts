import { cached } from '../../../base/data/cache.js';
import { unlessThrown } from '../../../base/data/problem.js';
import { lazy } from '../../../base/system/libraries.js';
import { longestQuickText } from './backtracking.js';
import { linearMatcher } from './linear.js';
import { SlowPatternError, timedMatcher } from './timed.js';

type Matcher = (text: string) => boolean;

const compiled = new Map<string, RegExp | undefined>();
const matchers = new Map<string, Matcher>();

function tryRegExp(source: string, flags: string): RegExp | undefined {
  return unlessThrown(() => new RegExp(source, flags));
}

/**
 * Compiles with the `u` flag where the pattern allows it: that flag refuses needless escapes such as `\-`.
 * A leading `(?i)`, from Java and Perl, becomes a flag. Undefined for what is no regular expression.
 */
export function compilePattern(pattern: string): RegExp | undefined {
  return cached(compiled, pattern, () => {
    const [prefix = '', flags = ''] = /^\(\?([ims]{1,3})\)/.exec(pattern) ?? [];
    const source = pattern
      .slice(prefix.length)
      .replace(/^\\A/, '^')
      .replace(/(?<!\\)\\[zZ]$/, '$');
    return tryRegExp(source, `${flags}u`) ?? tryRegExp(source, flags);
  });
}

/** The built-in engine serves while it is sure to be quick, since it is the fastest and needs no loading. */
function createMatcher(pattern: string): Matcher {
  const expression = compilePattern(pattern);
  if (!expression) return () => false;
  const longest = longestQuickText(expression);
  const careful = lazy(() => linearMatcher(expression) ?? timedMatcher(expression));
  return (text) => (text.length <= longest ? expression.test(text) : careful()(text));
}

/** For a verdict. Throws a `SlowPatternError` where there is none within the time limit. */
export function testPattern(pattern: string, text: string): boolean {
  return cached(matchers, pattern, () => createMatcher(pattern))(text);
}

/** False too where the match takes too long. */
export function matchesPattern(pattern: string, text: string): boolean {
  try {
    return testPattern(pattern, text);
  } catch (error) {
    if (error instanceof SlowPatternError) return false;
    throw error;
  }
}
