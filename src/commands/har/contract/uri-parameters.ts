// Declares URI parameters, whose examples all the methods below them share.
import { groupBy, successesAmong } from '../recording/call.js';
import type { Segment } from './endpoints.js';
import { withExamples } from './examples.js';
import { asKind, commonKind, fitsKind } from './fields.js';
import type { MethodPlan } from './methods.js';
import { STAND_IN } from '../secrets/redaction.js';
import type { Yaml, YamlFields } from './yaml.js';

export class UriParameters {
  private readonly users: Map<Segment, MethodPlan[]>;

  constructor(plans: readonly MethodPlan[]) {
    const uses = plans.flatMap((plan) => plan.endpoint.path.map((segment) => ({ segment, plan })));
    const groups = groupBy(uses, ({ segment }) => segment);
    this.users = new Map([...groups].map(([segment, own]) => [segment, own.map(({ plan }) => plan)]));
  }

  /** A secret gets no example, so a run knows that its value is made up. */
  declare(segment: Segment, name: string): YamlFields {
    const plans = this.users.get(segment)!;
    const example = this.exampleOf(segment, name);
    const successes = plans.flatMap(({ endpoint }) => successesAmong(endpoint.samples));
    const kind = commonKind([...successes, ...plans.map(({ main }) => main)].map(({ uri }) => uri.get(name)!));
    const missing = plans.flatMap(({ refusals }) =>
      refusals
        .filter(({ cause }) => cause === 'uri')
        .map((refusal) => {
          const text = refusal.sample.uri.get(name)!;
          return { name: refusal.name, value: asKind(text, kind), mayBreakType: !fitsKind(text, kind) };
        }),
    );
    return { type: kind, ...withExamples(example === undefined ? undefined : asKind(example, kind), missing) };
  }

  /** The `(uriParameters)` annotation, for a method that was recorded with other ids than the examples. */
  ownValues({ endpoint, main }: MethodPlan): Yaml | undefined {
    const own = endpoint.path.flatMap((segment) => {
      const { parameter } = segment;
      const text = parameter && main.uri.get(parameter);
      return !text || text === STAND_IN || text === this.exampleOf(segment, parameter)
        ? []
        : [[parameter, asKind(text)] as const];
    });
    return own.length > 0 ? new Map(own) : undefined;
  }

  /** RAML allows no slash in an example, so such an id goes in `(uriParameters)`. */
  private exampleOf(segment: Segment, name: string): string | undefined {
    const mains = this.users.get(segment)!.map(({ main }) => main);
    return [...successesAmong(mains), ...mains]
      .map(({ uri }) => uri.get(name)!)
      .find((text) => text !== STAND_IN && !text.includes('/'));
  }
}
