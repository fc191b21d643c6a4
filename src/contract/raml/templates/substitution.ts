import { cached } from '../../../base/data/cache.js';
import { LIMITS } from '../../../base/data/limits.js';
import { SetupError } from '../../../base/data/problem.js';
import { brokenNode, listNode, mapNode } from '../syntax/build.js';
import { isEmpty, textOf } from '../syntax/node.js';
import type { BrokenNode, Entry, Node, ScalarNode } from '../syntax/tree.js';
import type { Problems } from '../syntax/problems.js';
import { positionOf } from '../syntax/source.js';
import { parseTemplateText, type Placeholder, type TemplateParse } from './template-text.js';
import { refuseIfOversized } from '../syntax/yaml.js';

export type Arguments = ReadonlyMap<string, Node>;

/** Fills the parameters of resource types and traits. */
export class Substitution {
  private readonly parsed = new Map<ScalarNode, TemplateParse>();
  private readonly templated = new Map<Node, boolean>();

  constructor(private readonly problems: Problems) {}

  /** `site` is where the template was applied, which is where a missing argument belongs. */
  fill(node: Node, values: Arguments, site: ScalarNode): Node {
    if (!this.hasPlaceholders(node)) return node;
    if (node.kind === 'scalar') return this.fillScalar(node, values, site);
    let filled = node;
    if (node.kind === 'list') {
      filled = listNode(
        node,
        node.items.map((item) => this.fill(item, values, site)),
      );
    }
    if (node.kind === 'map') {
      const entries = new Map<string, Entry>();
      for (const entry of node.entries.values()) {
        const key = this.fill(entry.key, values, site);
        if (key.kind !== 'scalar') {
          return key.kind === 'broken'
            ? key
            : this.refuse(site, `${entry.key.text} is a key, so its argument must be text`);
        }
        entries.set(key.text, { key, value: this.fill(entry.value, values, site) });
      }
      filled = mapNode(node, entries);
    }
    refuseIfOversized(filled);
    return filled;
  }

  private hasPlaceholders(node: Node): boolean {
    if (node.kind === 'scalar' || node.kind === 'broken') return node.kind === 'scalar' && node.text.includes('<<');
    return cached(this.templated, node, () => {
      const inner =
        node.kind === 'list' ? node.items : [...node.entries.values()].flatMap(({ key, value }) => [key, value]);
      return inner.some((part) => this.hasPlaceholders(part));
    });
  }

  private refuse(at: ScalarNode, message: string): BrokenNode {
    return { ...brokenNode(at, this.problems.faultIfNeeded(at, message)), isUnfilled: true };
  }

  private fillScalar(node: ScalarNode, values: Arguments, site: ScalarNode): Node {
    const parse = cached(this.parsed, node, () => parseTemplateText(node.text));
    if ('error' in parse) return this.refuse(node, parse.error);

    const placeholders = parse.parts.filter((part) => typeof part !== 'string');
    const given = placeholders.map(({ name }) => values.get(name));
    const missing = placeholders[given.indexOf(undefined)];
    if (missing) return this.refuse(site, `"${site.text}" needs a value for <<${missing.name}>>`);
    if (parse.parts.length === 1 && placeholders[0]?.functions.length === 0) return given[0]!;
    const notText = given.find((value) => textOf(value) === undefined && !isEmpty(value));
    if (notText?.kind === 'broken') return notText;
    if (notText) return this.refuse(site, `"${site.text}" puts an argument inside text, so that argument must be text`);

    const expand = ({ name, functions }: Placeholder): string =>
      functions.reduce((text, apply) => apply(text), textOf(values.get(name)) ?? '');
    const pieces = parse.parts.map((part) => (typeof part === 'string' ? part : expand(part)));
    if (pieces.reduce((length, piece) => length + piece.length, 0) > LIMITS.fileBytes) {
      throw new SetupError('a template expands past the limit of 32 MiB of text', positionOf(site));
    }
    const scopes = given.flatMap((value) => [...((value as ScalarNode).argumentScopes ?? []), value!.source.scope]);
    return { ...node, text: pieces.join(''), argumentScopes: [...new Set(scopes)] };
  }
}
