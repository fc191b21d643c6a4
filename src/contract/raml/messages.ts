// The parts that requests and responses share: headers and bodies.
import type { Body, Parameter, Response } from '../model/contract.js';
import type { Problem } from '../../base/data/problem.js';
import type { DraftShape } from '../model/shape.js';
import { fits } from '../schema/validate.js';
import { mapOfEntries, scalarNode, wrap } from './syntax/build.js';
import { builtInAsMeant } from './types/built-in-types.js';
import type { Layout } from './syntax/layout.js';
import { child, entriesOf, isEmpty, textOf } from './syntax/node.js';
import type { Entry, Node } from './syntax/tree.js';
import type { Reading } from './reading.js';
import { positionOf } from './syntax/source.js';
import { differsInNumberOnly, hidesType, keyMeant } from './syntax/spelling.js';
import type { TypeReader } from './types/types.js';
import { isAnnotationKey, isMediaTypeKey, isPatternName, isStatusKey, TYPE_KEYS } from './syntax/vocabulary.js';

/** Where a parameter's type belongs, people write an example (`Location: /orders/1`) or a sentence. */
export function facetMeantBy(node: Node): 'example' | 'description' | undefined {
  if (node.kind !== 'scalar') return undefined;
  if (/^(\/|\w+:\/\/|\w+\/[\w.+-]+(;.*)?$)/.test(node.text)) return 'example';
  const firstWord = /^(\p{L}+) [\p{L}\d][^ |]* [^|]+$/u.exec(node.text)?.[1];
  return firstWord !== undefined && !builtInAsMeant(firstWord) ? 'description' : undefined;
}

export class MessageReader {
  private readonly withStrayExamples: DraftShape[] = [];

  constructor(
    private readonly reading: Reading,
    private readonly types: TypeReader,
    private readonly layout: Layout,
  ) {}

  parameters(node: Node | undefined, isInUri = false): Parameter[] {
    if (!node) return [];
    const entries = entriesOf(node);
    const declarations = entries.some(({ value }) => facetMeantBy(child(value, 'type') ?? value))
      ? mapOfEntries(
          node,
          entries.map((entry) => this.asDeclaration(entry)),
        )
      : node;
    // A `/pattern/` stands for any number of names, so there is nothing to send under it.
    return this.types
      .declareProperties(declarations, { isParameter: true, isInUri })
      .filter(({ name }) => !isPatternName(name));
  }

  bodies(written: Node | undefined): Body[] {
    if (!written || isEmpty(written)) return [];
    const node = this.layout.body(written);
    const named = entriesOf(node).filter(({ key }) => isMediaTypeKey(key.text));
    if (named.length > 0) return named.map(({ key, value }) => this.body(key.text, key, value));
    if (
      node.kind === 'map' &&
      entriesOf(node).every(({ key }) => key.text === 'description' || isAnnotationKey(key.text))
    ) {
      return [];
    }

    const { defaultMediaTypes, problems } = this.reading;
    if (defaultMediaTypes.length > 0) return defaultMediaTypes.map((mediaType) => this.body(mediaType, node, node));
    const sample = textOf(child(node, 'schema') ?? child(node, 'type') ?? child(node, 'example') ?? node) ?? '';
    const assumed = child(node, 'formParameters')
      ? 'application/x-www-form-urlencoded'
      : /^\s*</.test(sample)
        ? 'application/xml'
        : 'application/json';
    if (node.kind !== 'broken') {
      problems.slip(node, `the body names no media type and the API has no mediaType; it is read as ${assumed}`);
    }
    return [this.body(assumed, node, node)];
  }

  /** What cannot be read is added to `faults`. */
  responses(node: Node | undefined, faults: Problem[]): Response[] {
    const { problems } = this.reading;
    if (node?.kind === 'broken') faults.push(node.problem);
    else if (node && node.kind !== 'map' && !isEmpty(node)) {
      faults.push(problems.fault(node, 'responses must map status codes to responses'));
    }
    return entriesOf(node).flatMap(({ key, value }) => {
      if (!isStatusKey(key.text)) {
        if (isAnnotationKey(key.text)) return [];
        const isHiding = hidesType({ key, value }, false);
        const problem = problems[isHiding ? 'fault' : 'slip'](key, `"${key.text}" is not a status code; it is ignored`);
        // Beside a declared success, an answer that only this entry allows fails as undeclared.
        if (isHiding && !entriesOf(node).some((entry) => /^[23]\d\d$/.test(entry.key.text))) faults.push(problem);
        return [];
      }
      if (value.kind === 'broken') faults.push(value.problem);
      const response = this.layout.response(value, faults);
      return {
        status: Number(key.text),
        description: textOf(child(response, 'description')),
        headers: this.parameters(child(response, 'headers')),
        bodies: this.bodies(child(response, 'body')),
        at: positionOf(key),
      };
    });
  }

  /** Call once the types are complete. */
  dropUnfitStrayExamples(): void {
    for (const shape of this.withStrayExamples) {
      const fitting = shape.examples.filter(
        ({ value, syntax }) => syntax !== 'malformed' && (syntax === 'xml' || fits(shape, value)),
      );
      shape.examples = fitting.length > 0 ? fitting : (shape.parents[0]?.examples ?? []);
    }
  }

  private asDeclaration({ key, value }: Entry): Entry {
    const written = child(value, 'type') ?? value;
    const facet = facetMeantBy(written);
    if (!facet) return { key, value };
    this.reading.problems.slip(written, `this is not a type; it is read as the ${facet}`);
    const others = entriesOf(value).filter((entry) => entry.value !== written);
    return { key, value: mapOfEntries(value, [...entriesOf(wrap(facet, written)), ...others]) };
  }

  private body(mediaType: string, site: Node, written: Node): Body {
    const declaration = this.withBareProperties(written);
    const shape = this.types.declare(declaration, { mediaType });
    const example = child(declaration, 'example') ?? child(declaration, 'examples');
    if (example && this.layout.strayExamples.has(example)) this.withStrayExamples.push(shape);
    return { mediaType, shape, at: positionOf(site) };
  }

  /** People leave out `properties` and write them straight under the body. */
  private withBareProperties(node: Node): Node {
    const isFacet = ({ key }: Entry): boolean => TYPE_KEYS.has(key.text) || isAnnotationKey(key.text);
    const base = child(node, 'type') ?? child(node, 'schema');
    const hasBase =
      (base !== undefined && textOf(base) !== 'object') ||
      child(node, 'properties') !== undefined ||
      child(node, '$schema') !== undefined;
    // `item: string` is likelier a property than `items` misspelt.
    const isMisspelt = ({ key, value }: Entry): boolean => {
      const meant = keyMeant(key.text, TYPE_KEYS, node);
      const isWord = meant !== undefined && differsInNumberOnly(meant, key.text);
      return (
        meant !== undefined && (!isWord || (meant === 'properties' && !child(value, 'type') && value.kind === 'map'))
      );
    };
    if (hasBase || entriesOf(node).every((entry) => isFacet(entry) || isMisspelt(entry))) return node;
    const isProperty = (entry: Entry): boolean =>
      !isFacet(entry) || (entry.key.text === 'description' && child(entry.value, 'type') !== undefined);
    const properties = entriesOf(node).filter(isProperty);
    this.reading.problems.slip(properties[0]!.key, 'properties belong under "properties"; they are read there');
    const kept = entriesOf(node).filter((entry) => !isProperty(entry));
    return mapOfEntries(node, [
      ...kept,
      { key: scalarNode(node, 'properties'), value: mapOfEntries(node, properties) },
    ]);
  }
}
