// Applies resource types and traits to one resource.
import { LIMITS } from '../../../base/data/limits.js';
import { SetupError, type Problem } from '../../../base/data/problem.js';
import { mapOfEntries, scalarNode, sizeOf } from '../syntax/build.js';
import type { Layout } from '../syntax/layout.js';
import { merge } from '../syntax/merge.js';
import { child, entriesOf, isEmpty, itemsOf } from '../syntax/node.js';
import type { Entry, Node, ScalarNode } from '../syntax/tree.js';
import { lookUp, unknownName, type Reading } from '../reading.js';
import { positionOf } from '../syntax/source.js';
import { Substitution, type Arguments } from './substitution.js';
import { METHOD_KEYS, METHODS, RESOURCE_KEYS } from '../syntax/vocabulary.js';

/** A resource type or trait together with the arguments of one use. */
interface Application {
  readonly definition: Node;
  readonly values: Arguments;
  readonly site: ScalarNode;
}

/** The resource itself or one of its chain of types. Methods stay unfilled until it is known that they apply. */
interface Layer {
  readonly settings: Node;
  readonly methods: ReadonlyMap<string, Entry>;
  readonly application?: Application;
}

export interface ExpandedMethod extends Entry {
  readonly faults: readonly Problem[];
}

export interface ExpandedResource {
  /** Everything but its methods and children. */
  readonly settings: Node;
  readonly methods: readonly ExpandedMethod[];
  /** Why its resource type could not be applied. */
  readonly faults: readonly Problem[];
}

function pathArguments(site: ScalarNode, path: string): [string, Node][] {
  const resourcePath = path.replace(/\{(ext|mediaTypeExtension)\}/g, '');
  const name = resourcePath.split('/').findLast((segment) => segment !== '' && !segment.includes('{')) ?? '';
  return [
    ['resourcePath', scalarNode(site, resourcePath, 'quoted')],
    ['resourcePathName', scalarNode(site, name, 'quoted')],
  ];
}

/** Drops what RAML 0.8 templates marked `key?` and nothing then declared. */
function withoutUnmetOptions(node: Node, own: Node | undefined): Node {
  if (node.kind !== 'map' || node === own) return node;
  const kept = entriesOf(node).filter(({ key }) => !key.text.endsWith('?') || child(own, key.text));
  const pruned = kept.map(({ key, value }) => ({
    key,
    value: key.text === 'example' ? value : withoutUnmetOptions(value, child(own, key.text)),
  }));
  return mapOfEntries(node, pruned);
}

export class Templates {
  private readonly substitution: Substitution;
  private expandedNodes = 0;

  constructor(
    private readonly reading: Reading,
    private readonly layout: Layout,
  ) {
    this.substitution = new Substitution(reading.problems);
  }

  expand(resource: Entry, path: string): ExpandedResource {
    const faults: Problem[] = [];
    const reserved = pathArguments(resource.key, path);
    const layers = this.layersOf(resource.value, reserved, faults);
    const declared = new Map<string, ScalarNode>();
    for (const [name, { key }] of layers.flatMap((layer) => [...layer.methods])) {
      if (METHODS.has(name) && !declared.has(name)) declared.set(name, key);
    }
    const methods = [...declared.values()].map((key) => this.expandMethod(key, layers, reserved));
    return {
      settings: this.mergeAll(
        layers.map((layer) => layer.settings),
        resource.value,
      ),
      methods,
      faults,
    };
  }

  private layersOf(resource: Node, reserved: [string, Node][], faults: Problem[]): Layer[] {
    const layers = [this.layer(resource)];
    for (let use = child(resource, 'type'); use && !isEmpty(use); use = child(layers.at(-1)!.settings, 'type')) {
      const [application] = this.applications(use, 'resourceTypes', reserved, faults);
      if (!application) break;
      if (
        layers.some((layer) => layer.application?.definition === application.definition) ||
        layers.length > LIMITS.nesting
      ) {
        faults.push(
          this.reading.problems.fault(application.site, `the resource type "${application.site.text}" extends itself`),
        );
        break;
      }
      const layer = this.layer(this.layout.resourceType(application.definition, faults), application);
      if (layer.settings.kind === 'broken') {
        faults.push(layer.settings.problem);
        break;
      }
      layers.push(layer);
    }
    return layers;
  }

  private layer(node: Node, application?: Application): Layer {
    const methods = new Map<string, Entry>();
    const rest: Entry[] = [];
    for (const { key: written, value } of entriesOf(node)) {
      const key = this.fill(written, application);
      if (key.kind === 'scalar' && METHODS.has(key.text.replace(/\?$/, ''))) methods.set(key.text, { key, value });
      else if (application && written.text.startsWith('/')) {
        this.reading.problems.slip(written, 'a resource type cannot hold resources; this one is ignored');
      } else if (written.text !== 'usage' && !written.text.startsWith('/')) rest.push({ key: written, value });
    }
    return { settings: this.fill(mapOfEntries(node, rest), application), methods, application };
  }

  private expandMethod(key: ScalarNode, layers: readonly Layer[], pathValues: [string, Node][]): ExpandedMethod {
    const faults: Problem[] = [];
    const methodName: [string, Node] = ['methodName', scalarNode(key, key.text, 'quoted')];
    const reserved = [...pathValues, methodName];
    const stack: Node[] = [];
    const applied = new Set<Node>();
    for (const { methods, settings, application } of layers) {
      const written = (methods.get(key.text) ?? methods.get(`${key.text}?`))?.value;
      const method =
        written &&
        this.fill(written, application && { ...application, values: new Map([...application.values, methodName]) });
      if (method) stack.push(method);
      for (const holder of [method, settings]) {
        // Nearest first: the holder's traits, then the traits that those use, and so on.
        const queue = [...itemsOf(child(holder, 'is'))];
        for (const use of queue) {
          for (const trait of this.applications(use, 'traits', reserved, faults)) {
            if (applied.has(trait.definition)) continue;
            applied.add(trait.definition);
            const usable = entriesOf(trait.definition).filter((entry) => entry.key.text !== 'usage');
            const filled = this.fill(
              child(trait.definition, 'usage') ? mapOfEntries(trait.definition, usable) : trait.definition,
              trait,
            );
            stack.push(filled);
            queue.push(...itemsOf(child(filled, 'is')));
          }
        }
      }
    }
    return { key, value: this.mergeAll(stack, layers[0]?.methods.get(key.text)?.value), faults };
  }

  private mergeAll(stack: readonly Node[], own: Node | undefined): Node {
    const merged = stack.reduce((near, far) => merge(near, far, this.reading));
    return this.reading.version === '0.8' ? withoutUnmetOptions(merged, own) : merged;
  }

  /** A use is a name, a map of names to arguments or, in RAML 0.8, the definition itself. */
  private applications(
    use: Node,
    kind: 'traits' | 'resourceTypes',
    reserved: [string, Node][],
    faults: Problem[],
  ): Application[] {
    if (use.kind === 'broken') faults.push(use.problem);
    if (use.kind === 'list') return use.items.flatMap((item) => this.applications(item, kind, reserved, faults));
    const named: { key: ScalarNode; value?: Node }[] =
      use.kind === 'scalar' ? (isEmpty(use) ? [] : [{ key: use }]) : entriesOf(use);
    const ownKeys = kind === 'traits' ? METHOD_KEYS : RESOURCE_KEYS;
    const isInline = ({ key }: { key: ScalarNode }): boolean =>
      ownKeys.has(key.text.replace(/\?$/, '')) && !lookUp(this.reading, key, kind, key.text);
    if (use.kind === 'map' && named.some(isInline)) {
      return [{ definition: use, values: new Map(reserved), site: named[0]!.key }];
    }

    return named.flatMap(({ key: site, value }) => {
      const definition = lookUp(this.reading, site, kind, site.text)?.value;
      const broken = [definition, value].find((node) => node?.kind === 'broken');
      if (broken || !definition) {
        faults.push(broken?.problem ?? unknownName(this.reading, site, kind, site.text));
        return [];
      }
      const given = itemsOf(value)
        .flatMap(entriesOf)
        .map((entry) => [entry.key.text, entry.value] as const);
      return [{ definition, values: new Map([...reserved, ...given]), site }];
    });
  }

  private fill(node: Node, application: Application | undefined): Node {
    if (!application) return node;
    const filled = this.substitution.fill(node, application.values, application.site);
    this.expandedNodes += sizeOf(filled);
    if (this.expandedNodes > LIMITS.nodes) {
      throw new SetupError('templates expand past the limit of 10 million nodes', positionOf(application.site));
    }
    return filled;
  }
}
