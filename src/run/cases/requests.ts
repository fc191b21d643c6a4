// Chooses the values of one request from the contract.
import { breaksItsType } from '../../contract/check/examples.js';
import type { Body, Operation, Parameter } from '../../contract/model/contract.js';
import { formatOf } from '../../contract/model/media-type.js';
import { isHeaderPattern } from '../../contract/model/operation.js';
import { isUntyped, type Example, type Shape } from '../../contract/model/shape.js';
import { getOwn, isObject } from '../../base/data/value.js';
import { answerShape } from '../../inference/resources/declared.js';
import { onlyAsks, type Role } from '../../inference/resources/role.js';
import { fits } from '../../contract/schema/validate.js';
import { chooseValue, examplesOf, type Choice } from '../../inference/values/choose.js';
import { sampleContent } from '../../contract/wire/sample-files.js';
import type { GenerateOptions } from '../../inference/values/generate.js';
import { createRandom } from '../../inference/values/random.js';
import { isHeaderName } from '../../contract/wire/http.js';
import type { BodyInput, Input, PlannedRequest } from './case.js';
import { pairedResponses } from '../../contract/model/example-names.js';

/** An example of these would turn the answer into a 206, 304 or 412, or break the request's framing. */
const CONDITIONAL_HEADER = /^(if-|range$)/i;
const COMPUTED_HEADER = /^(content-(length|type|encoding)|transfer-encoding|host|connection)$/i;
const NO_FILLING = { filling: undefined, choicesFor: undefined };
const FORMAT_RANK = { json: 0, form: 1, multipart: 2, xml: 3, text: 4, binary: 5 };

export interface RequestOptions {
  readonly seed: number;
  /** The named example to use wherever there is one. */
  readonly exampleName?: string;
  /** Whether that example expects an error. */
  readonly isPinned?: boolean;
  /** Named examples that stand for errors, and so serve no other case. */
  readonly errorNames: ReadonlySet<string>;
  readonly generation?: Generation;
}

export type Generation = Pick<GenerateOptions, 'today' | 'looksBack' | 'filling' | 'choicesFor'>;

/** A made-up value is more useful than an empty body, except where it would stay on data that is not the run's own. */
export function generationFor(
  { effect, operation, restorer, collection }: Role,
  today: number | undefined,
): Generation {
  const isWhole = effect === 'create' || (effect === 'update' && operation.method === 'PUT');
  const staysEmpty = onlyAsks(effect) || effect === 'bulk' || (effect === 'setting' && !restorer);
  return {
    today,
    looksBack: onlyAsks(effect),
    filling: staysEmpty ? undefined : isWhole ? 'plain' : 'one',
    choicesFor: (name) => {
      const inputs = collection?.read?.queryParameters ?? [];
      return [...inputs, ...(answerShape(operation)?.properties ?? [])].find(
        (each) => each.name === name && each.shape.enum,
      )?.shape.enum;
    },
  };
}

const withKnownCoding = (header: Input): Input =>
  header.source === 'generated' && /^content-encoding$/i.test(header.name) ? { ...header, value: 'gzip' } : header;

export class RequestPlanner {
  /** Set once the named example has turned out to be such a one. */
  breaksItsType = false;

  constructor(
    private readonly operation: Operation,
    private readonly options: RequestOptions,
  ) {}

  /** With the required query parameters, and those that have the named example. */
  request(): PlannedRequest {
    const { operation } = this;
    const headers = operation.headers
      .filter((header) => this.sendsHeader(header))
      .map((header) => withKnownCoding(this.input(header)));
    const standIns = this.standIns();
    const isNew = (among: Input[]) => (input: Input) =>
      !among.some(({ name }) => name.toLowerCase() === input.name.toLowerCase());
    const query = this.query();
    return {
      uri: [...operation.baseParameters, ...operation.uriParameters].map((parameter) => this.uriInput(parameter)),
      query: [...query, ...standIns.query.filter(isNew(query))],
      headers: [
        ...headers.filter(({ name, source }) => source !== 'generated' || !/^accept(-encoding)?$/i.test(name)),
        ...standIns.headers.filter(isNew(headers)),
      ],
      body: this.body(),
    };
  }

  /** The optional query parameters that have examples and that `request` leaves out. */
  optionalQuery(sent: readonly Input[]): Input[] {
    const { queryParameters, queryString } = this.operation;
    // In a union, a parameter of one member may rule out those of another.
    const candidates = queryString?.members ? [] : queryParameters;
    return candidates
      .filter(({ name, shape }) => this.hasExample(shape) && !sent.some((input) => input.name === name))
      .map((parameter) => this.input(parameter));
  }

  private readonly isNamed = (example: Example): boolean =>
    example.name !== undefined && example.name === this.options.exampleName;

  private readonly isUsable = ({ name }: Example): boolean => name === undefined || !this.options.errorNames.has(name);

  private hasExample(shape: Shape): boolean {
    return (
      examplesOf(shape).some((example) => this.isUsable(example) && !breaksItsType(shape, example)) ||
      shape.items?.examples.some(this.isUsable) === true
    );
  }

  private choose(
    shape: Shape,
    name?: string,
    suitsBody?: (example: Example) => boolean,
  ): Choice & { isPinned?: boolean } {
    const [isBody, suits = (): boolean => true] = [suitsBody !== undefined, suitsBody];
    const isNamed = shape.examples.some(this.isNamed);
    const accepts = isNamed
      ? this.isNamed
      : (example: Example): boolean => this.isUsable(example) && suits(example) && !breaksItsType(shape, example);
    const random = createRandom(this.options.seed, `${name ?? this.operation.key} ${shape.kind}`);
    const choice = chooseValue(shape, {
      ...this.options.generation,
      ...(!isBody && NO_FILLING),
      random,
      purpose: 'request',
      name,
      accepts,
    });
    if (isNamed && choice.example && breaksItsType(shape, choice.example)) this.breaksItsType = true;
    return isNamed && this.options.isPinned ? { ...choice, isPinned: true } : choice;
  }

  private input({ name, shape }: Parameter): Input {
    return { name, ...this.choose(shape, name) };
  }

  private uriInput(parameter: Parameter): Input {
    const { name, required, shape } = parameter;
    const annotated = getOwn(this.operation.uriValues, name);
    if (annotated !== undefined && !(this.options.isPinned && shape.examples.some(this.isNamed))) {
      return { name, value: annotated, source: '(uriParameters)' };
    }
    const input = this.input(parameter);
    const mayBeBlank =
      !required && this.operation.template.includes(`{${name}}`) && !this.operation.template.includes(`/{${name}}`);
    return input.source === 'generated' && mayBeBlank ? { name, value: '', source: 'default' } : input;
  }

  private sendsHeader({ name, required, shape }: Parameter): boolean {
    if (isHeaderPattern(name) || !isHeaderName(name)) return false;
    if (COMPUTED_HEADER.test(name)) {
      const hasBody = this.operation.bodies.length > 0;
      return required && (/^content-encoding$/i.test(name) || (/^content-type$/i.test(name) && !hasBody));
    }
    return required || shape.examples.some(this.isNamed) || (this.hasExample(shape) && !CONDITIONAL_HEADER.test(name));
  }

  private query(): Input[] {
    const { queryString, queryParameters } = this.operation;
    if (
      !queryString ||
      (queryString.kind === 'object' && !queryString.minProperties && examplesOf(queryString).length === 0)
    ) {
      const sent = queryParameters.filter(({ required, shape }) => required || shape.examples.some(this.isNamed));
      return sent.map((parameter) => this.input(parameter));
    }
    const { value, source, isPinned } = this.choose(queryString);
    const entries = isObject(value) ? Object.entries(value) : [['', value] as const];
    return entries.map(([name, value]) => ({ name, value, source, isPinned }));
  }

  private standIns(): { headers: Input[]; query: Input[] } {
    const scheme = this.operation.allowsAnonymous ? undefined : this.operation.securedBy[0]?.scheme;
    const examples = (parameters: readonly Parameter[] = []): Input[] =>
      parameters
        .filter(({ name, shape }) => this.hasExample(shape) && isHeaderName(name))
        .map((parameter) => ({ ...this.input(parameter), isStandIn: true }));
    const headers = examples(scheme?.headers);
    // OAuth offers the header or the query parameter, never both.
    return {
      headers,
      query: headers.length > 0 && scheme?.type !== 'Pass Through' ? [] : examples(scheme?.queryParameters),
    };
  }

  private body(): BodyInput | undefined {
    const suits = (body: Body) => (example: Example) => example.syntax !== 'xml' || formatOf(body.mediaType) !== 'json';
    const rank = (body: Body): number => {
      const examples = examplesOf(body.shape).filter(suits(body));
      const preference = examples.some(this.isNamed)
        ? 0
        : examples.some(this.isUsable)
          ? 10
          : isUntyped(body.shape) || body.shape.xmlSchema
            ? 30
            : 20;
      return preference + FORMAT_RANK[formatOf(body.mediaType)];
    };
    const [body] = [...this.operation.bodies].sort((a, b) => rank(a) - rank(b));
    if (!body || body.shape.kind === 'nil') return undefined;
    const { mediaType, shape } = body;
    const choice = this.choose(shape, undefined, suits(body));
    const isOpaque =
      FORMAT_RANK[formatOf(mediaType)] >= FORMAT_RANK.text && (isUntyped(shape) || shape.kind === 'file');
    const value = isOpaque && choice.source === 'generated' ? sampleContent(shape, mediaType) : choice.value;
    // `zip: 12345` for a string is what makes an example of a 400 wrong, so there it must not become text.
    const { literal, name = '' } = choice.example ?? {};
    const isMeantInvalid =
      choice.isPinned && pairedResponses(this.operation, name).some(({ status }) => status === 400 || status === 422);
    return {
      mediaType,
      shape,
      ...choice,
      value: isMeantInvalid && literal !== undefined && fits(shape, value) ? literal : value,
    };
  }
}
