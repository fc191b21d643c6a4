// How long a text may be before a backtracking engine can take long over it.

const MOST_STEPS = 2_000_000;
const TOKEN =
  /\\[pPu]\{[^}]*\}|\\[\s\S]|\[(?:\\[\s\S]|[^\]\\])*\]|\(\?(?:<?[=!]|:|<[^>]*>)|(?:[*+?]|\{\d+(?:,\d*)?\})\??|[\s\S]/g;

/** The ways to match a part on a text of length n are at most `factor` times n to the power of `degree`. */
interface Ways {
  factor: number;
  degree: number;
}

interface Group {
  readonly before: Ways;
  branch: Ways;
}

const single = (): Ways => ({ factor: 1, degree: 0 });
const none = (): Ways => ({ factor: 0, degree: 0 });
const either = (a: Ways, b: Ways): Ways => ({ factor: a.factor + b.factor, degree: Math.max(a.degree, b.degree) });
const both = (a: Ways, b: Ways): Ways => ({ factor: a.factor * b.factor, degree: a.degree + b.degree });

/** The fewest and the most repeats that a quantifier allows; undefined for any other token. */
function repeatsOf(token: string): [number, number] | undefined {
  const [, least, comma, most] = /^\{(\d+)(,?)(\d*)\}/.exec(token) ?? [];
  if (least !== undefined) return [Number(least), comma ? Number(most || Infinity) : Number(least)];
  return /^[*+?]/.test(token) ? [0, token.startsWith('?') ? 1 : Infinity] : undefined;
}

function repeated({ factor, degree }: Ways, [least, most]: [number, number]): Ways {
  if (most !== Infinity) return { factor: factor ** most * (most - least + 1), degree: degree * most };
  return factor === 1 && degree === 0 ? { factor, degree: 1 } : { factor: Infinity, degree: 0 };
}

/** Errs on the short side. Negative where no text is sure to be quick. */
export function longestQuickText({ source, multiline }: RegExp): number {
  const open: Group[] = [{ before: none(), branch: single() }];
  let last = single();
  for (const [token] of source.matchAll(TOKEN)) {
    const repeats = repeatsOf(token);
    if (repeats) {
      last = repeated(last, repeats);
      continue;
    }
    const group = open.at(-1)!;
    group.branch = both(group.branch, last);
    last = /^\\[1-9k]$/.test(token) ? { factor: 1, degree: 1 } : single();
    if (token.startsWith('(')) open.push({ before: none(), branch: single() });
    else if (token === ')') last = either(open.pop()!.before, group.branch);
    else if (token === '|') open[open.length - 1] = { before: either(group.before, group.branch), branch: single() };
  }
  const { before, branch } = open[0]!;
  const { factor, degree } = either(before, both(branch, last));
  const isAnchored = source.startsWith('^') && before.factor === 0 && !multiline;
  const power = degree + (isAnchored ? 0 : 1);
  if (!(factor <= MOST_STEPS)) return -1;
  return power <= 1 && factor <= 100 ? Infinity : (MOST_STEPS / factor) ** (1 / power);
}
