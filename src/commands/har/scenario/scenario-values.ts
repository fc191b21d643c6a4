// The values that a scenario cannot write down: secrets, and the ids of what it has created.
import { claimName } from '../../../base/text/free-name.js';
import { percentEncode } from '../../../contract/model/path-template.js';
import type { PathSegment } from '../../../base/data/pointer.js';
import type { Value } from '../../../base/data/value.js';
import { REDACTED } from '../../../environment/secrets/secrets.js';
import { placedIdIn } from '../../../inference/records/records.js';
import { isPlural } from '../../../inference/names/nouns.js';
import { groupBy, pathOf, type Call, type Hidden } from '../recording/call.js';
import { accessor, stringLiteral } from './javascript.js';
import { asciiWordsOf, camelCase, singularOf } from '../naming.js';
import { STAND_IN } from '../secrets/redaction.js';

interface Created {
  /** The path of the new item. */
  readonly path: string;
  /** What other requests would call its id: `orderId`. */
  readonly name: string;
  readonly id: string;
  readonly code: string;
}

export class ScenarioValues {
  /** The environment variables that the code so far reads. */
  readonly variables = new Set<string>();
  private readonly variableOf = new Map<number, string>();
  private readonly issued = new Map<number, string>();
  private readonly created: Created[] = [];

  /** The secrets of successful calls are named first: `API_PASSWORD` is the right one, `API_PASSWORD_2` a wrong one. */
  constructor(calls: readonly Call[]) {
    const outcomes = groupBy(calls, ({ status }) => status < 400);
    const [taken, issued] = [new Set<string>(), new Set<number>()];
    for (const { hidden } of [...(outcomes.get(true) ?? []), ...(outcomes.get(false) ?? [])]) {
      for (const { identity, name, part, isInText } of hidden) {
        if (part === 'answer') issued.add(identity);
        if (part === 'answer' || part === 'headers' || issued.has(identity) || this.variableOf.has(identity)) continue;
        this.variableOf.set(identity, claimName(variableName(isInText ? `${name} secret` : name), taken, '_'));
      }
    }
  }

  /** `response` is the variable that holds the call's response. */
  noteResponse(call: Call, response: string): void {
    if (call.status >= 300) return;
    for (const { part, identity, keys, isInText } of call.hidden) {
      if (part === 'answer' && !isInText && !this.variableOf.has(identity)) {
        this.issued.set(identity, `${response}.data${accessor(keys)}`);
      }
    }
    const collection = call.segments.findLast(Boolean) ?? '';
    const name = camelCase(`${singularOf(collection)} id`);
    const isCreate = call.method === 'POST' && (call.status === 201 || isPlural(collection));
    const found = isCreate ? placedIdIn(call.answer?.value, { name: collection }) : undefined;
    if (!found) return;
    const path = `${pathOf(call).replace(/\/$/, '')}/${percentEncode(found.id)}`;
    this.created.push({ path, name, id: found.id, code: `${response}.data${accessor(found.path)}` });
  }

  /** The code for a secret that an earlier response gave. */
  issuedSecret({ identity }: Hidden): string | undefined {
    return this.issued.get(identity);
  }

  /** An unset variable leaves the stand-in, which does for a mock. */
  secret(hidden: Hidden, standIn: Value): string {
    const issued = this.issuedSecret(hidden);
    if (issued !== undefined) return issued;
    const variable = this.environment(this.variableOf.get(hidden.identity) ?? variableName(hidden.name));
    if (typeof standIn !== 'string') return `Number(${variable} ?? 0)`;
    const secret = `${variable} ?? '${STAND_IN}'`;
    return hidden.isInText ? `${stringLiteral(standIn)}.replaceAll('${REDACTED}', () => ${secret})` : secret;
  }

  environment(name: string): string {
    this.variables.add(name);
    return `process.env.${name}`;
  }

  idInPath(call: Call, id: string): string | undefined {
    return this.created.findLast((item) => item.id === id && `${pathOf(call)}/`.startsWith(`${item.path}/`))?.code;
  }

  /** A field refers to a created item by its name, as `orderId` does, or as the `id` of the item at the path. */
  idInField(call: Call, keys: readonly PathSegment[], id: string): string | undefined {
    const name = camelCase(String(keys.at(-1) ?? ''));
    const isOwn = (item: Created): boolean => name === 'id' && keys.length === 1 && item.path === pathOf(call);
    return this.created.findLast((item) => item.id === id && (item.name === name || isOwn(item)))?.code;
  }
}

export function variableName(name: string): string {
  const words = asciiWordsOf(name).filter((word, index) => index > 1 || (word !== 'x' && word !== 'api'));
  return ['api', ...(words.length > 0 ? words : ['secret'])].join('_').toUpperCase();
}
