// The `example` or `examples` of a declaration.
import type { Yaml, YamlFields } from './yaml.js';

export interface NamedExample {
  readonly name: string;
  readonly value: Yaml;
  /** A refused request may break its type; that is often why it was refused. */
  readonly mayBreakType?: boolean;
}

export function withExamples(main: Yaml | undefined, others: readonly NamedExample[] = []): YamlFields {
  if (others.length === 0) return { example: main };
  const named = others.map(({ name, value, mayBreakType }) => [name, mayBreakType ? { strict: false, value } : value]);
  return { examples: { recorded: main, ...(Object.fromEntries(named) as YamlFields) } };
}
