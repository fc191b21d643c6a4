// What a shape inherits from.
import type { Shape } from './shape.js';

/** Each parent, followed by what it inherits from. */
export function ancestorsOf(shape: Shape, found = new Set<Shape>()): Set<Shape> {
  for (const parent of shape.parents) if (!found.has(parent)) ancestorsOf(parent, found.add(parent));
  return found;
}

/** Whether `shape` is `ancestor` or inherits from it. */
export function extendsShape(shape: Shape, ancestor: Shape, seen = new Set<Shape>()): boolean {
  if (shape === ancestor) return true;
  if (seen.has(shape)) return false;
  seen.add(shape);
  return shape.parents.some((parent) => extendsShape(parent, ancestor, seen));
}
