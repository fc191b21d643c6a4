import { propertyNamed, type DraftShape, type Shape } from '../../contract/shape.js';
import { child, isEmpty, unannotated } from '../syntax/node.js';
import type { Node } from '../syntax/tree.js';
import type { Problems } from '../syntax/problems.js';
import { typedValue } from './typed-value.js';

function ancestorsOf(shape: Shape, found = new Set<Shape>()): Set<Shape> {
  for (const parent of shape.parents) if (!found.has(parent)) ancestorsOf(parent, found.add(parent));
  return found;
}

/** Gives a declared type its discriminator value, and enters it among the variants of each type that it extends. */
export function linkVariants(shape: DraftShape, declaration: Node, name: string, problems: Problems): void {
  if (shape.discriminator === undefined || shape.members) return;
  const stated = unannotated(child(declaration, 'discriminatorValue'));
  const tag = propertyNamed(shape, shape.discriminator)?.shape;
  // The property's own type may not be read yet; a declaration that is still open has the kind `any`.
  shape.discriminatorValue = stated && !isEmpty(stated) ? typedValue(stated, tag ? [tag] : [], problems) : name;

  // `Alias: Pet` also stands for all that Pet stands for.
  const isAlias = declaration.kind === 'scalar' && shape.variants !== undefined;
  if (!isAlias) shape.variants = [shape];
  const lists = new Set([...ancestorsOf(shape)].map((ancestor) => ancestor.variants as Shape[] | undefined));
  for (const variants of lists) variants?.push(shape);
}
