// Where an answer holds its item or its list, as its example or its type shows.
import type { Body, Operation } from '../../contract/model/contract.js';
import { formatOf } from '../../contract/model/media-type.js';
import { successResponses } from '../../contract/model/operation.js';
import { toPointer, valueAt, type PathSegment } from '../../base/data/pointer.js';
import type { Shape } from '../../contract/model/shape.js';
import { isObject, type Value, type ValueObject } from '../../base/data/value.js';
import type { Collection } from '../../inference/resources/collections.js';
import { pathOfItem, placedListIn, type PlacedList } from '../../inference/records/records.js';
import { nounKeyOf } from '../../inference/names/nouns.js';
import { examplesOf } from '../../inference/values/choose.js';
import { mended, objectTypeOf, shapeAt, standIn } from './fitting.js';

/** The type of an item in one answer, and the item that the contract shows there. */
export interface View {
  readonly shape: Shape;
  readonly sample: ValueObject;
}

export interface Layout {
  /** The whole body as the contract has it. */
  readonly template: Value;
  readonly isExample: boolean;
  readonly path: readonly PathSegment[];
  /** Absent where the entries of a list are ids. */
  readonly view?: View;
}

export type ListLayout = Layout & PlacedList;

/** XML under an XSD, a stream and a file have no form that an item could be put into. */
export const holdsData = ({ mediaType, shape }: Body): boolean =>
  formatOf(mediaType) === 'json' ||
  mediaType.includes('*') ||
  (formatOf(mediaType) === 'xml' && !shape.xmlSchema && !shape.jsonSchema);

export const successBodies = (operation: Operation | undefined): Body[] =>
  (operation ? successResponses(operation) : []).flatMap(({ bodies }) => bodies).filter(holdsData);

function templateOf({ shape }: Body, label: string): Pick<Layout, 'template' | 'isExample'> {
  const example = examplesOf(shape).find(({ syntax }) => syntax !== 'xml' && syntax !== 'malformed');
  const kept = example && mended(shape, example.value);
  return kept === undefined
    ? { template: standIn(shape, '', undefined, label), isExample: false }
    : { template: kept, isExample: true };
}

export function itemLayout(body: Body, collection: Collection): Layout {
  const { template, isExample } = templateOf(body, collection.key);
  const path = pathOfItem(template, collection);
  const sample = valueAt(template, toPointer(path));
  return {
    template,
    isExample,
    path,
    view: isObject(sample) ? { shape: shapeAt(body.shape, template, path), sample } : undefined,
  };
}

/** Undefined where the body shows no list. */
export function listLayout(body: Body, collection: Collection): ListLayout | undefined {
  const { template, isExample } = templateOf(body, collection.key);
  const list = placedListIn(template, collection);
  if (!list) return undefined;
  const { entries, path, isMap } = list;
  const firstKey = isMap ? Object.keys(valueAt(template, toPointer(path)) as ValueObject)[0]! : 0;
  const shape = shapeAt(body.shape, template, [...path, firstKey]);
  const sample =
    entries[0] ?? (shape.kind === 'any' && !shape.jsonSchema ? {} : standIn(shape, '', undefined, collection.key));
  return { template, isExample, ...list, view: isObject(sample) ? { shape, sample } : undefined };
}

/** Where the answer to a child's write is its parent: the children's list in that, as `productItems` for `/items`. */
export function holderLayout(body: Body, collection: Collection): Layout | undefined {
  const outer = collection.parent && itemLayout(body, collection.parent);
  if (!outer?.view) return undefined;
  const { shape, sample } = outer.view;
  const owner = objectTypeOf(shape, sample);
  const names = [...(owner.properties ?? []).map(({ name }) => name), ...Object.keys(sample)].filter((name) =>
    nounKeyOf(name).endsWith(nounKeyOf(collection.name)),
  );
  for (const name of names.sort((a, b) => a.length - b.length)) {
    const [items, given] = [shapeAt(shape, { ...sample, [name]: [] }, [name, 0]), sample[name]];
    const child =
      (Array.isArray(given) ? given[0] : undefined) ?? (items.kind === 'object' ? standIn(items, name) : undefined);
    if (isObject(child)) return { ...outer, path: [...outer.path, name], view: { shape: items, sample: child } };
  }
  return undefined;
}
