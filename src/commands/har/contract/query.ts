// Declares an operation's query so that a run sends only combinations that were recorded.
import { getOwn, valuesEqual, type ValueObject } from '../../../base/data/value.js';
import { claimName } from '../../../base/text/free-name.js';
import { stringifyJson } from '../../../base/text/json.js';
import { toTexts } from '../../../contract/wire/parameters.js';
import { pathOf } from '../recording/call.js';
import type { Sample } from './endpoints.js';
import { withExamples } from './examples.js';
import { asField, asFields, fieldType, inferFields, type Field } from './fields.js';
import type { Refusal } from './refusals.js';
import { isPlainName, propertyKey } from './type-declarations.js';
import { jsonExample, type Yaml, type YamlFields } from './yaml.js';

const MOST_EXAMPLES = 5;

export interface QuerySamples {
  readonly samples: readonly Sample[];
  readonly main: Sample;
  readonly refusals: readonly Refusal[];
  /** Whether a run tries the optional parameters one by one, as it does for a read. */
  readonly isVaried: boolean;
}

const only = (query: ValueObject, names: readonly string[]): ValueObject =>
  Object.fromEntries(Object.entries(query).filter(([name]) => names.includes(name)));

/** The queries that a run makes of `queryParameters` with these examples. */
function plannedQueries(examples: ValueObject, fields: ReadonlyMap<string, Field>, isVaried: boolean): ValueObject[] {
  if (!isVaried) return [examples];
  const required = [...fields.keys()].filter((name) => fields.get(name)!.isRequired);
  return [only(examples, required), ...[...fields.keys()].map((name) => only(examples, [...required, name])), examples];
}

function asParameters(examples: ValueObject, fields: ReadonlyMap<string, Field>): YamlFields {
  const declarations = [...fields].map(([name, field]): [string, Yaml] => {
    const example = getOwn(examples, name);
    const type = fieldType(field);
    return [
      propertyKey(name, field.isRequired),
      example === undefined ? type : { type, example: asField(example, field) },
    ];
  });
  return { queryParameters: new Map(declarations) };
}

/** Each example of a `queryString` is sent whole, as a case of its own. */
function asQueryString(
  recorded: readonly ValueObject[],
  fields: ReadonlyMap<string, Field>,
  { main, refusals, isVaried }: QuerySamples,
): YamlFields {
  const namesOf = (query: ValueObject): string => stringifyJson(Object.keys(query).sort());
  const combinations = new Map(recorded.toReversed().map((query) => [namesOf(query), query]));
  combinations.delete(namesOf(main.query));
  const example = (query: ValueObject): string => jsonExample(asFields(query, fields));
  const taken = new Set(['query']);
  const others = (isVaried ? [...combinations.values()].reverse() : [])
    .slice(0, MOST_EXAMPLES - 1)
    .map((query) => ({ name: claimName('query', taken), value: example(query) }));
  const refused = refusals.map(({ name, sample }) => ({ name, value: example(sample.query), mayBreakType: true }));
  const properties = new Map(
    [...fields].map(([name, field]) => [propertyKey(name, field.isRequired), fieldType(field)]),
  );
  return {
    queryString: {
      ...(properties.size > 0 ? { properties } : { type: 'object' }),
      ...withExamples(example(main.query), [...others, ...refused]),
    },
  };
}

export function declareQuery(query: QuerySamples): YamlFields {
  const { samples, main, refusals, isVaried } = query;
  const fields = inferFields([main, ...samples].map((sample) => sample.query));
  if (fields.size === 0 && refusals.length === 0) return {};
  const recorded = samples.filter((sample) => pathOf(sample) === pathOf(main)).map((sample) => sample.query);
  const fullest = recorded.toSorted((a, b) => Object.keys(b).length - Object.keys(a).length)[0]!;
  const wasRecorded = (planned: ValueObject): boolean => recorded.some((other) => valuesEqual(planned, other));
  const examples = isVaried ? fullest : main.query;
  const losesNothing =
    !isVaried || recorded.every((other) => Object.keys(other).every((name) => Object.hasOwn(examples, name)));
  const suitsParameters =
    refusals.length === 0 &&
    [...fields.keys()].every(isPlainName) &&
    // The reader takes a parameter's last line break for that of a YAML block.
    !Object.values(examples)
      .flatMap(toTexts)
      .some((text) => text.endsWith('\n')) &&
    losesNothing &&
    plannedQueries(examples, fields, isVaried).every(wasRecorded);
  return suitsParameters ? asParameters(examples, fields) : asQueryString(recorded, fields, query);
}
