// Where an operation stands in the tree of paths, whatever its parameters are called.
import { groupBy } from '../../base/data/group.js';
import type { Operation } from '../../contract/model/contract.js';
import { fillTemplate, isExtensionParameter, templateParameters } from '../../contract/model/path-template.js';

/** One step down the tree: fixed text, or the parameters that pick an item. */
export interface Segment {
  /** The path up to and including this step, parameter names left out: `/orders/{}`. */
  readonly key: string;
  /** The step alone, in the same form: `orders`, `{}` or `key={}`. */
  readonly form: string;
  readonly parameters: readonly string[];
}

export interface Place {
  /** The key of its last segment, or the base path. */
  readonly key: string;
  readonly segments: readonly Segment[];
  /** The keys from the base path down to and including `key`. */
  readonly ancestry: readonly string[];
}

type Path = Pick<Operation, 'basePath' | 'template'>;

/** The part of a path that follows its last parameter. */
export const tailOf = ({ template }: Path): string => template.slice(template.lastIndexOf('}') + 1);

/** OData's `Orders({id})` is a collection and its item, and `{id}:cancel` an item and its action. */
function stepsIn(text: string): string[] {
  const [, ...steps] = /^([^{(]+)(\(.*\{.*\))$/.exec(text) ?? /^(\{[^{}]+\}):+([^{}]+)$/.exec(text) ?? ['', text];
  return steps;
}

const places = new WeakMap<Path, Place>();

export function placeOf(path: Path): Place {
  let place = places.get(path);
  if (place) return place;
  const ancestry = [path.basePath];
  const steps = path.template.split('/').flatMap((text) => (text.includes('{') ? stepsIn(text) : text || []));
  const segments = steps.map((text): Segment => {
    const parameters = templateParameters(text).filter((name) => !isExtensionParameter(name));
    const anonymous = text.includes('{')
      ? fillTemplate(text, (name) => (isExtensionParameter(name) ? '' : '{}'))
      : text;
    const form = anonymous.replace(/\.(json|xml)?$/, '');
    ancestry.push(`${ancestry.at(-1)}/${form}`);
    return { key: ancestry.at(-1)!, form, parameters };
  });
  place = { key: ancestry.at(-1)!, segments, ancestry };
  places.set(path, place);
  return place;
}

/** Operations by their place. */
export class PlaceIndex {
  private readonly byKey: ReadonlyMap<string, Operation[]>;

  constructor(operations: readonly Operation[]) {
    this.byKey = groupBy(operations, (operation) => placeOf(operation).key);
  }

  at(key: string): readonly Operation[] {
    return this.byKey.get(key) ?? [];
  }

  find(method: string, key: string): Operation | undefined {
    return this.at(key).find((operation) => operation.method === method);
  }
}
