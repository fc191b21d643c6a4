// Whether two declarations of one property can both hold.
import { extendsShape } from '../model/ancestry.js';
import { alternativesOf, type Shape } from '../model/shape.js';
import { valuesEqual } from '../../base/data/value.js';
import { commonKind } from './inherit.js';

export function shareAKind(a: Shape, b: Shape): boolean {
  return alternativesOf(a).some((x) => alternativesOf(b).some((y) => commonKind(x.kind, y.kind)));
}

function shareAnEntry({ enum: a }: Shape, { enum: b }: Shape): boolean {
  return !a || !b || a.some((entry) => b.some((other) => valuesEqual(entry, other)));
}

/** The type whose properties a shape has, if it adds none. */
function unwrapped(shape: Shape): Shape {
  const [parent, second] = shape.parents;
  return parent?.variants && !second && parent.properties === shape.properties ? unwrapped(parent) : shape;
}

function shareAVariant(a: Shape, b: Shape): boolean {
  const [x, y] = [a.variants?.[0], b.variants?.[0]];
  if (!x || !y || a.members || b.members || a.discriminator !== b.discriminator) return true;
  return extendsShape(x, unwrapped(y)) || extendsShape(y, unwrapped(x));
}

/** False only where it is plain, with no look inside them, that no value fits both. */
export function mayOverlap(a: Shape, b: Shape): boolean {
  return shareAKind(a, b) && shareAnEntry(a, b) && shareAVariant(a, b);
}
