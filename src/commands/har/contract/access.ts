// Declares the headers that calls carried: credentials as security schemes, the others as they are.
import { toPointer } from '../../../base/data/pointer.js';
import { pathOf, type Call } from '../recording/call.js';
import { camelCase } from '../naming.js';
import { issuesTokens } from '../../../inference/names/recordings.js';
import type { Yaml, YamlFields } from './yaml.js';

const credentialsOf = ({ hidden }: Call): string[] =>
  hidden.filter(({ part }) => part === 'headers').map(({ name }) => name);

export function isLogin(call: Call): boolean {
  return (
    call.method === 'POST' &&
    issuesTokens(pathOf(call)) &&
    call.hidden.some(({ part }) => part === 'body' || part === 'answer')
  );
}

/** For `(runner)`: the secrets in a response that later calls send back, unchanged, as a header. */
export function capturesOf(call: Call, calls: readonly Call[]): YamlFields | undefined {
  const issued = call.hidden.filter(({ part, keys }) => part === 'answer' && keys.length > 0);
  const captures = (issued.length > 0 ? calls : []).flatMap(({ hidden, headers }) =>
    hidden.flatMap(({ part, name, identity }) => {
      const source =
        part === 'headers' && !headers[name]!.includes(' ') && issued.find((each) => each.identity === identity);
      return source ? [[name, toPointer(source.keys)] as const] : [];
    }),
  );
  return captures.length > 0 ? Object.fromEntries(captures) : undefined;
}

export function declareHeaders(main: Call, samples: readonly Call[]): Yaml | undefined {
  const plain = Object.entries(main.headers).filter(([name]) => !credentialsOf(main).includes(name));
  const declarations = plain.map(([name, example]): [string, Yaml] => [
    samples.every(({ headers }) => Object.hasOwn(headers, name)) ? name : `${name}?`,
    { type: 'string', example },
  ]);
  return declarations.length > 0 ? new Map(declarations) : undefined;
}

export class SecuritySchemes {
  readonly declared = new Map<string, Yaml>();

  /** Null stands for the calls that succeeded with no credentials. */
  securedBy(samples: readonly Call[]): Yaml | undefined {
    const names = [...new Set(samples.map((sample) => this.schemeOf(sample)))];
    return names.some(Boolean) ? names : undefined;
  }

  private schemeOf(call: Call): string | null {
    const names = credentialsOf(call).sort();
    if (names.length === 0) return null;
    const scheme =
      names.length === 1 ? /^(bearer|basic) /i.exec(call.headers.Authorization ?? '')?.[1]?.toLowerCase() : undefined;
    const name = scheme ?? (camelCase(names.map((header) => header.replace(/^X-/, '')).join(' and ')) || 'header');
    const type = scheme === 'basic' ? 'Basic Authentication' : scheme === 'bearer' ? 'x-bearer' : 'Pass Through';
    this.declared.set(name, { type, describedBy: { headers: new Map(names.map((header) => [header, 'string'])) } });
    return name;
  }
}
