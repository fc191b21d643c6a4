// Writes a Mocha test that repeats the calls of a recording through `loadApi`.
import { LIMITS } from '../../../base/data/limits.js';
import { claimName } from '../../../base/text/free-name.js';
import { formatOf } from '../../../contract/model/media-type.js';
import { percentDecode } from '../../../contract/model/path-template.js';
import { toPointer } from '../../../base/data/pointer.js';
import { isObject, valuesEqual, type Value } from '../../../base/data/value.js';
import { stringifyJson } from '../../../base/text/json.js';
import { countOf, printable } from '../../../base/text/printable.js';
import { toText } from '../../../contract/wire/parameters.js';
import { pathOf, type Call, type Hidden } from '../recording/call.js';
import type { Output } from '../contract/contract.js';
import { asKind } from '../contract/fields.js';
import { indent, keyLiteral, literal, stringLiteral, type Substitute } from './javascript.js';
import type { ModuleStyle } from './module-style.js';
import { pascalCase, singularOf } from '../naming.js';
import { STAND_IN } from '../secrets/redaction.js';
import { ScenarioValues, variableName } from './scenario-values.js';
import type { Step } from './steps.js';

function isRepeat(call: Call, previous: Call | undefined): boolean {
  const parts = ({ method, segments, query, status }: Call): Value => [method, [...segments], query, status];
  return call.method === 'GET' && previous !== undefined && valuesEqual(parts(call), parts(previous));
}

/** `getOrders` for a collection, `getOrder` for one of its items. */
function responseName({ call, uri }: Step): string {
  const ids = [...uri.values()];
  const segments = call.segments.filter(Boolean).map((segment) => percentDecode(segment) ?? segment);
  const index = segments.findLastIndex((segment) => !ids.some((id) => segment.startsWith(id)));
  const subject = (index < segments.length - 1 ? singularOf : pascalCase)(segments[index] ?? '');
  return call.method.toLowerCase() + (subject || 'Root');
}

class StepWriter {
  readonly values: ScenarioValues;
  /** The credentials that no response of the scenario issues. */
  readonly givenHeaders = new Set<string>();
  private readonly names = new Set<string>();
  private authorization?: string;
  private hasLoginHook = false;

  constructor(steps: readonly Step[]) {
    this.values = new ScenarioValues(steps.map(({ call }) => call));
  }

  write(step: Step): string {
    const { call, name } = step;
    if (name === undefined) return `// The contract has no ${printable(`${call.method} ${pathOf(call)}`)}.`;
    const response = claimName(responseName(step), this.names);
    const request = `loadApi(${stringLiteral(name)})(${this.argumentsOf(step).join(', ')})`;
    const lines = [
      ...this.credentials(call),
      `const ${response} = await ${request}${call.status >= 300 ? '.catch(responseOf)' : ''};`,
      `assert.equal(${response}.status, ${call.status});`,
    ];
    this.values.noteResponse(call, response);
    this.hasLoginHook ||= step.hasHook === true;
    return lines.join('\n');
  }

  /** `loadApi` takes no headers, so a token from a login goes to `initProject`. The contract captures other headers. */
  private credentials({ hidden, headers }: Call): string[] {
    return hidden.flatMap((secret) => {
      if (secret.part !== 'headers' || this.hasLoginHook) return [];
      const issued = this.values.issuedSecret(secret);
      if (issued === undefined) this.givenHeaders.add(secret.name);
      if (issued === undefined || secret.name !== 'Authorization' || issued === this.authorization) return [];
      this.authorization = issued;
      const scheme = headers.Authorization!.replace(STAND_IN, '');
      return `await initProject({ headers: { ...headers, Authorization: \`${scheme}\${${issued}}\` } });`;
    });
  }

  private argumentsOf({ call, uri }: Step): string[] {
    const substitute = (part: Hidden['part']): Substitute => {
      const secrets = new Map(
        call.hidden.filter((each) => each.part === part).map((each) => [toPointer(each.keys), each]),
      );
      return (value, keys) => {
        const secret = secrets.get(toPointer(keys));
        return secret ? this.values.secret(secret, value) : this.values.idInField(call, keys, toText(value));
      };
    };
    const inPath = call.hidden.filter(({ part }) => part === 'path');
    const inUri: Substitute = (value) =>
      value === STAND_IN && inPath[0]
        ? this.values.secret(inPath.shift()!, value)
        : this.values.idInPath(call, toText(value));
    const { mediaType = '', value: body } = call.body ?? {};
    // loadApi sends a string as it is, so one that is JSON needs its quotes.
    const sent = typeof body === 'string' && formatOf(mediaType) === 'json' ? stringifyJson(body) : body;
    const written = [
      literal(Object.fromEntries([...uri].map(([name, text]) => [name, asKind(text)])), inUri),
      literal(call.query, substitute('query')),
      ...(sent === undefined ? [] : [literal(sent, substitute('body'))]),
    ];
    while (written.at(-1) === '{}' && (written.length < 3 || !isObject(sent))) written.pop();
    return written;
  }
}

function imports({ syntax, packageName }: ModuleStyle): string {
  const from = stringLiteral(packageName);
  return syntax === 'commonjs'
    ? `const assert = require('node:assert/strict');\nconst { initProject, loadApi } = require(${from});`
    : `import assert from 'node:assert/strict';\nimport { initProject, loadApi } from ${from};`;
}

function responseOf({ syntax }: ModuleStyle): string {
  return [
    '// loadApi rejects for a status outside 2xx, as axios does.',
    `function responseOf(error${syntax === 'typescript' ? ': { response?: { status: number } }' : ''}) {`,
    '  if (error.response) return error.response;',
    '  throw error;',
    '}',
  ].join('\n');
}

function headersFrom({ givenHeaders, values }: StepWriter): string {
  if (givenHeaders.size === 0) return 'const headers = {};';
  const entries = [...givenHeaders].map((name) => {
    const variable = values.environment(variableName(name));
    return `  ...(${variable} && { ${keyLiteral(name)}: ${variable} }),\n`;
  });
  return `const headers = {\n${entries.join('')}};`;
}

export function writeScenario(recorded: readonly Step[], title: string, style: ModuleStyle): Output {
  // A page that polls makes the same read many times in a row.
  const steps = recorded.filter(({ call }, index) => !isRepeat(call, recorded[index - 1]?.call));
  const called = steps.filter(({ name }) => name !== undefined);
  const writer = new StepWriter(called);
  const written = steps.map((step) => writer.write(step));
  const hasHeaders = writer.givenHeaders.size > 0 || written.some((code) => code.startsWith('await initProject'));
  const body = [
    `this.timeout(${LIMITS.timeoutMs * (called.length + 1)});\nawait initProject(${hasHeaders ? '{ headers }' : ''});`,
    ...written,
  ];
  const parts = [
    imports(style),
    ...(hasHeaders ? [headersFrom(writer)] : []),
    ...(called.some(({ call }) => call.status >= 300) ? [responseOf(style)] : []),
    `it(${stringLiteral(title)}, async function () {\n${indent(body.join('\n\n'))}\n});`,
  ];
  const variables = [...writer.values.variables].sort().join(', ');
  const unmatched = steps.length - called.length;
  return {
    text: `${parts.join('\n\n')}\n`,
    summary: `a scenario of ${countOf(called.length, 'call')}`,
    notes: [
      ...(unmatched > 0 ? [`the contract has no operation for ${countOf(unmatched, 'call')}; comments mark them`] : []),
      ...(variables ? [`the scenario reads its secrets from ${variables}`] : []),
    ],
  };
}
