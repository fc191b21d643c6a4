import type { Operation } from '../contract/model/contract.js';
import { percentDecode, templateMatcher, templateSplitter, type Pairs } from '../contract/model/path-template.js';

export interface RouteMatch {
  readonly operation: Operation;
  readonly uri: ReadonlyMap<string, string>;
}

interface Branch {
  readonly literals: Map<string, Branch>;
  /** Sorted so that the template with the most literal text is tried first. */
  readonly templates: {
    text: string;
    match: (path: string) => Pairs | undefined;
    /** Set where the segment has several parameters. */
    split?: ReturnType<typeof templateSplitter>;
    takesRest: boolean;
    branch: Branch;
  }[];
  readonly operations: Operation[];
}

const createBranch = (): Branch => ({ literals: new Map(), templates: [], operations: [] });
const weight = (text: string): number => text.replace(/\{[^}]*\}/g, '').length - (text.includes('{+') ? 1000 : 0);
const NO_PARAMETERS: ReadonlyMap<string, string> = new Map();
// Several parameters in one segment make matching polynomial in its length.
const LONGEST_MIXED_SEGMENT = 500;
const MOST_SPLITS = 20;

/** The path alone, in which a parameter of `baseUri` that is written with slashes takes several segments. */
function pathTemplateOf({ basePath, baseParameters, template }: Operation): string {
  const written = baseParameters.reduce((path, { name, shape }) => {
    const values = [...shape.examples.map(({ value }) => value), shape.default, ...(shape.enum ?? [])];
    const isPath = values.some((value) => typeof value === 'string' && value.includes('/'));
    return isPath ? path.replace(`{${name}}`, () => `{+${name}}`) : path;
  }, basePath);
  return written + template.split('?')[0];
}

export class Router {
  private readonly root = createBranch();

  constructor(operations: readonly Operation[]) {
    for (const operation of operations) {
      this.branchFor(pathTemplateOf(operation)).operations.push(operation);
    }
  }

  /** Every operation at a path, the best match first. A trailing slash is forgiven where nothing else matches. */
  match(path: string): RouteMatch[] {
    const found: RouteMatch[] = [];
    this.collect(this.root, path.split('/'), 0, [], found);
    if (found.length === 0) {
      this.collect(this.root, (path.endsWith('/') ? path.slice(0, -1) : `${path}/`).split('/'), 0, [], found);
    }
    return found;
  }

  private branchFor(template: string): Branch {
    const restAt = template.includes('{+') ? template.lastIndexOf('/', template.indexOf('{+')) : -1;
    const segments =
      restAt < 0 ? template.split('/') : [...template.slice(0, restAt).split('/'), template.slice(restAt + 1)];
    return segments.reduce(({ literals, templates }, text) => {
      if (!text.includes('{')) {
        const literal = percentDecode(text) ?? text;
        return literals.get(literal) ?? literals.set(literal, createBranch()).get(literal)!;
      }
      if (!templates.some((known) => known.text === text)) {
        const takesRest = text.includes('{+');
        const split = text.lastIndexOf('{') === text.indexOf('{') ? undefined : templateSplitter(text);
        templates.push({ text, match: templateMatcher(text), split, takesRest, branch: createBranch() });
        templates.sort((a, b) => weight(b.text) - weight(a.text));
      }
      return templates.find((known) => known.text === text)!.branch;
    }, this.root);
  }

  private collect(branch: Branch, segments: readonly string[], index: number, pairs: Pairs, found: RouteMatch[]): void {
    const segment = segments[index];
    if (segment === undefined) {
      const uri = pairs.length > 0 ? new Map(pairs) : NO_PARAMETERS;
      for (const operation of branch.operations) found.push({ operation, uri });
      return;
    }
    const literal = branch.literals.get(percentDecode(segment) ?? segment);
    if (literal) this.collect(literal, segments, index + 1, pairs, found);
    for (const { match, split, takesRest, branch: next } of branch.templates) {
      if (segment.length > LONGEST_MIXED_SEGMENT && split) continue;
      const first = match(takesRest ? segments.slice(index).join('/') : segment);
      if (!first) continue;
      const readings = [first];
      for (const other of split && !takesRest ? split(segment) : []) if (readings.push(other) > MOST_SPLITS) break;
      for (const own of readings) {
        this.collect(next, segments, takesRest ? segments.length : index + 1, [...pairs, ...own], found);
      }
    }
  }
}
