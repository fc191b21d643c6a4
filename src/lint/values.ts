// Holds each example, default and enum entry against the type that declares it.
import { checkBody } from '../check/body.js';
import { exampleMismatches, exampleProblem } from '../check/examples.js';
import type { Position } from '../contract/position.js';
import { SetupError } from '../contract/problem.js';
import type { Example, Shape } from '../contract/shape.js';
import type { Value } from '../contract/value.js';
import { child, isEmpty, itemsOf, type MapNode } from '../raml/node.js';
import type { Problems } from '../raml/problems.js';
import type { ReadResult } from '../raml/read-contract.js';
import { positionOf } from '../raml/source.js';
import { typedValue } from '../raml/typed-value.js';
import { describeMismatches, type Mismatch } from '../schema/mismatch.js';
import { validate } from '../schema/validate.js';

export function checkValue(what: string, shape: Shape, value: Value, at: Position, problems: Problems): void {
  const mismatches = shape.fault ? [] : validate(shape, value);
  if (mismatches.length > 0) problems.slip(at, `${what} breaks its type: ${describeMismatches(mismatches)}`);
}

async function mismatchesOf(shape: Shape, example: Example): Promise<Mismatch[]> {
  if (example.syntax !== 'xml' || shape.fault) return exampleMismatches(shape, example);
  const mediaType = 'application/xml; charset=utf-8';
  const body = { mediaType, shape, at: example.at };
  return (await checkBody(body, Buffer.from(example.text ?? ''), mediaType)).violations;
}

function checkFacetValues(shape: Shape, declaration: MapNode, problems: Problems): void {
  const fallback = child(declaration, 'default');
  if (fallback && !isEmpty(fallback) && shape.default !== undefined)
    checkValue('the default', shape, shape.default, positionOf(fallback), problems);
  for (const entry of itemsOf(child(declaration, 'enum'))) {
    checkValue('this enum entry', shape, typedValue(entry, [shape], problems), positionOf(entry), problems);
  }
}

export async function checkValues({ types, reading: { problems } }: ReadResult): Promise<void> {
  // A type that only wraps another shares its examples; parents come first.
  const seen = new Set<Example>();
  for (const [shape, declaration] of types.declarations) {
    try {
      checkFacetValues(shape, declaration, problems);
      for (const example of shape.examples) {
        if (seen.has(example) || !example.strict) continue;
        seen.add(example);
        for (const { at, message } of exampleProblem(example, await mismatchesOf(shape, example)))
          problems.slip(at, message);
      }
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      problems.fault(error.at ?? shape.at, error.reason);
    }
  }
}
