// Compares two types with all that they contain. Each pair of types is compared once, so recursion ends, and a type
// that a thousand operations share costs no more than one.
import { cached } from '../../../base/data/cache.js';
import type { ValueSet } from '../sets/branch.js';
import type { Contents, Step } from './contents.js';
import type { Difference } from './difference.js';
import { pair, type Pairing, type Syntax } from './pairing.js';

interface Node extends Pairing {
  readonly holders: Set<Node>;
  /** Some value of its first type may be refused by its second. Until that is shown, none is taken to be. */
  refuses: boolean;
  /** Its own differences and steps, once each branch has its counterpart. */
  chosen?: { readonly differences: readonly Difference[]; readonly inner: readonly (readonly [Step, Node])[] };
  /** There is a difference in it or below it. */
  hasNews: boolean;
}

/** The way from the compared types down to a part of them. */
export interface Trail {
  readonly step: Step;
  readonly above?: Trail;
  readonly depth: number;
}

export interface Found {
  readonly difference: Difference;
  readonly trail?: Trail;
}

const mayRefuse = ({ tries }: Difference): boolean => tries !== undefined;

export class Comparison {
  private readonly nodes = new Map<ValueSet, Map<ValueSet, Node>>();
  private readonly results = new Map<Node, Found[]>();

  constructor(private readonly syntax: Syntax) {}

  /** Each difference comes with the shortest way to it. */
  differences(from: ValueSet, to: ValueSet): readonly Found[] {
    if (!this.nodes.get(from)?.has(to)) this.explore(from, to);
    const root = this.nodeOf({ from, to });
    return cached(this.results, root, () => this.collect(root));
  }

  private nodeOf({ from, to }: Pick<Step, 'from' | 'to'>): Node {
    return this.nodes.get(from)!.get(to)!;
  }

  private explore(first: ValueSet, second: ValueSet): void {
    const fresh: Node[] = [];
    const enter = (from: ValueSet, to: ValueSet): Node => {
      const known = this.nodes.get(from) ?? new Map<ValueSet, Node>();
      if (!known.has(to)) {
        const node: Node = { ...pair(from, to, this.syntax), holders: new Set(), refuses: false, hasNews: false };
        this.nodes.set(from, known.set(to, node));
        fresh.push(node);
      }
      return known.get(to)!;
    };
    try {
      enter(first, second);
      for (const node of fresh) {
        for (const { steps } of node.choices.flat()) {
          for (const { from, to } of steps) enter(from, to).holders.add(node);
        }
      }
    } catch (error) {
      this.nodes.clear();
      throw error;
    }

    const refuses = ({ differences, steps }: Contents): boolean =>
      differences.some(mayRefuse) || steps.some((step) => this.nodeOf(step).refuses);
    spread(
      fresh,
      'refuses',
      (node) => node.differences.some(mayRefuse) || node.choices.some((options) => options.every(refuses)),
    );
    for (const node of fresh) {
      const taken = node.choices.map((options): Contents => {
        const [likeliest, taker = likeliest!] = [options[0], options.find((option) => !refuses(option))];
        // Where an unlike branch takes its values, the edit is still how it differs from the likeliest, and is harmless.
        return taker === likeliest || taker.differences.length === 0
          ? taker
          : { differences: likeliest!.differences.map((each) => ({ ...each, tries: undefined })), steps: [] };
      });
      node.chosen = {
        differences: [...node.differences, ...taken.flatMap(({ differences }) => differences)],
        inner: taken.flatMap(({ steps }) => steps.map((step) => [step, this.nodeOf(step)] as const)),
      };
    }
    spread(
      fresh,
      'hasNews',
      ({ chosen }) => chosen!.differences.length > 0 || chosen!.inner.some(([, node]) => node.hasNews),
    );
    for (const node of fresh) {
      node.chosen = { ...node.chosen!, inner: node.chosen!.inner.filter(([, inner]) => inner.hasNews) };
    }
  }

  private collect(root: Node): Found[] {
    const found: Found[] = root.chosen!.differences.map((difference) => ({ difference }));
    const trails = new Map<Node, Trail | undefined>([[root, undefined]]);
    for (const [node, above] of trails) {
      for (const [step, inner] of node.chosen!.inner) {
        const [trail, isFirst] = [{ step, above, depth: (above?.depth ?? 0) + 1 }, !trails.has(inner)];
        if (isFirst) trails.set(inner, trail);
        for (const difference of inner.chosen!.differences) {
          if (isFirst || difference.isOfUse) found.push({ difference, trail });
        }
      }
    }
    return found;
  }
}

/** Sets a flag on each node that earns it, and looks again at those that hold such a node. */
function spread(nodes: readonly Node[], flag: 'refuses' | 'hasNews', earns: (node: Node) => boolean): void {
  const waiting = new Set(nodes.toReversed());
  for (const node of waiting) {
    waiting.delete(node);
    if (node[flag] || !earns(node)) continue;
    node[flag] = true;
    for (const holder of node.holders) waiting.add(holder);
  }
}
