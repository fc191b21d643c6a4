import { cached } from '../../base/data/cache.js';
import type { Operation, SecurityScheme, SecurityUse } from '../model/contract.js';
import type { Problem } from '../../base/data/problem.js';
import type { ValueObject } from '../../base/data/value.js';
import type { MessageReader } from './messages.js';
import { child, entriesOf, isEmpty, itemsOf, textOf, toValue, unannotated, withoutAnnotations } from './syntax/node.js';
import type { Entry, Node, ScalarNode } from './syntax/tree.js';
import { lookUp, unknownName, type Reading } from './reading.js';
import { positionOf } from './syntax/source.js';

function settingsOf(node: Node | undefined): ValueObject {
  return Object.fromEntries(withoutAnnotations(node).map(({ key, value }) => [key.text, toValue(unannotated(value))]));
}

export class SecurityReader {
  private readonly declared = new Map<Entry, { scheme: SecurityScheme; faults: Problem[] }>();
  private readonly undeclared = new Map<string, SecurityScheme>();

  constructor(
    private readonly reading: Reading,
    messages: MessageReader,
  ) {
    for (const { prefix, securitySchemes } of reading.namespaces) {
      for (const entry of securitySchemes.values()) {
        const { key, value } = entry;
        const faults = value.kind === 'broken' ? [value.problem] : [];
        const describedBy = child(value, 'describedBy');
        const query = child(describedBy, 'queryParameters') ?? child(child(describedBy, 'queryString'), 'properties');
        const scheme: SecurityScheme = {
          name: prefix + key.text,
          type: textOf(child(value, 'type')) ?? 'x-unspecified',
          displayName: textOf(child(value, 'displayName')),
          description: textOf(child(value, 'description')),
          headers: messages.parameters(child(describedBy, 'headers')),
          queryParameters: messages.parameters(query),
          responses: messages.responses(child(describedBy, 'responses'), faults),
          settings: settingsOf(child(value, 'settings')),
          at: positionOf(key),
        };
        this.declared.set(entry, { scheme, faults });
      }
    }
  }

  schemes(): SecurityScheme[] {
    return [...this.declared.values()].map(({ scheme }) => scheme);
  }

  /** Reads a `securedBy`. What cannot be read is added to `faults`. */
  access(node: Node | undefined, faults: Problem[]): Pick<Operation, 'securedBy' | 'allowsAnonymous'> {
    const items = itemsOf(node);
    const securedBy = items.flatMap((item) => {
      if (item.kind === 'broken') faults.push(item.problem);
      if (item.kind === 'scalar') return isEmpty(item) ? [] : this.use(item, undefined, faults);
      return entriesOf(item).flatMap(({ key, value }) => this.use(key, value, faults));
    });
    return { securedBy, allowsAnonymous: items.length === 0 || items.some(isEmpty) };
  }

  private use(site: ScalarNode, parameters: Node | undefined, faults: Problem[]): SecurityUse[] {
    const entry = lookUp(this.reading, site, 'securitySchemes', site.text);
    const found = entry && this.declared.get(entry);
    faults.push(...(found?.faults ?? []));
    return [{ scheme: found?.scheme ?? this.standIn(site), parameters: settingsOf(parameters) }];
  }

  /** An undeclared scheme blinds no check, so its operations run, with whatever credentials the run is given. */
  private standIn(site: ScalarNode): SecurityScheme {
    const { at } = unknownName(this.reading, site, 'securitySchemes', site.text);
    const name = site.text;
    const scheme = { name, type: 'x-undeclared', headers: [], queryParameters: [], responses: [], settings: {}, at };
    return cached(this.undeclared, name, () => scheme);
  }
}
