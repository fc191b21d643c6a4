import { LIMITS } from '../../../base/data/limits.js';

export type TypeExpression =
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'array'; readonly items: TypeExpression }
  | { readonly kind: 'union'; readonly members: readonly TypeExpression[] };

export type ExpressionParse = TypeExpression | { readonly kind: 'error'; readonly reason: string };

class ExpressionError extends Error {}

const NAME = /^[^\s|()[\]?,]+$/;

/** Parses `(Cat | Dog)[]`, `lib.User`, `string?` and the like. */
export function parseTypeExpression(text: string): ExpressionParse {
  if (NAME.test(text)) return { kind: 'name', name: text };
  const tokens = text.match(/\[\s*\]|[^\s|()[\]?,]+|\S/g) ?? [];
  let next = 0;

  function fail(expected: string): never {
    throw new ExpressionError(`expected ${expected} ${next < tokens.length ? `at "${tokens[next]}"` : 'at its end'}`);
  }

  function take(pattern: RegExp): string | undefined {
    return pattern.test(tokens[next] ?? '') ? tokens[next++] : undefined;
  }

  function deeper(depth: number): number {
    if (depth >= LIMITS.nesting) throw new ExpressionError(`nesting passes the limit of ${LIMITS.nesting} levels`);
    return depth + 1;
  }

  function readUnion(depth: number): TypeExpression {
    const members = [readMember(depth)];
    while (take(/^\|$/)) members.push(readMember(depth));
    return members.length === 1 ? members[0]! : { kind: 'union', members };
  }

  function readMember(depth: number): TypeExpression {
    let expression: TypeExpression;
    if (take(/^\($/)) {
      expression = readUnion(deeper(depth));
      if (!take(/^\)$/)) fail('")"');
    } else expression = { kind: 'name', name: take(NAME) ?? fail('a type name') };
    for (let suffix; (suffix = take(/^(\?|\[\s*\])$/)); depth = deeper(depth)) {
      expression =
        suffix === '?'
          ? { kind: 'union', members: [expression, { kind: 'name', name: 'nil' }] }
          : { kind: 'array', items: expression };
    }
    return expression;
  }

  try {
    const expression = readUnion(0);
    return next < tokens.length ? fail('"|" or "[]"') : expression;
  } catch (error) {
    if (error instanceof ExpressionError) return { kind: 'error', reason: error.message };
    throw error;
  }
}
