// Writes a RAML 1.0 contract for the calls of a recording.
import { countOf } from '../../../base/text/printable.js';
import { SecuritySchemes } from './access.js';
import { groupBy, type Call } from '../recording/call.js';
import { describeApi, keyOf } from './endpoints.js';
import { planMethods } from './method-plans.js';
import { declareMethod, type MethodPlan } from './methods.js';
import { Observer } from './observation.js';
import { declareObject, isDeclared } from './type-declarations.js';
import { UriParameters } from './uri-parameters.js';
import { toYaml, type Yaml, type YamlFields } from './yaml.js';

export interface Output {
  readonly text: string;
  /** What it holds, such as "3 operations". */
  readonly summary: string;
  readonly notes: readonly string[];
}

const ANNOTATION_TYPES = {
  runner: {
    type: 'any',
    description:
      'With order, a method runs ahead of the others: a login, or a read that keeps its recorded id. ' +
      'Without order, that read takes an id from the server.',
  },
  uriParameters: { type: 'any', description: 'The ids with which a method was recorded.' },
};

type Methods = ReadonlyMap<MethodPlan, YamlFields>;

/** A segment with no methods and one fixed child joins that child: `/admin/reports`. */
function declareResources(
  plans: readonly MethodPlan[],
  depth: number,
  methods: Methods,
  uri: UriParameters,
): [string, YamlFields][] {
  return [...groupBy(plans, ({ endpoint }) => endpoint.path[depth]!)].map(([segment, below]) => {
    const { text, parameter } = segment;
    const own = below.filter(({ endpoint }) => endpoint.path.length === depth + 1);
    const deeper = below.filter(({ endpoint }) => endpoint.path.length > depth + 1);
    const children = declareResources(deeper, depth + 1, methods, uri);
    const [only] = own.length === 0 && parameter === undefined && children.length === 1 ? children : [];
    if (only && !only[0].includes('{')) return [`/${text}${only[0]}`, only[1]];
    const resource = {
      uriParameters: parameter === undefined ? undefined : { [parameter]: uri.declare(segment, parameter) },
      ...Object.fromEntries(own.map((plan) => [plan.endpoint.method.toLowerCase(), methods.get(plan)])),
      ...Object.fromEntries(children),
    };
    return [`/${text}`, resource];
  });
}

function notesOn(plans: readonly MethodPlan[]): string[] {
  return plans.flatMap(({ endpoint, runner }) =>
    typeof runner?.skip === 'string' ? `a run skips ${keyOf(endpoint)}: ${runner.skip.split(';')[0]}` : [],
  );
}

export function writeContract(calls: readonly Call[]): Output {
  const { origin, basePath, endpoints } = describeApi(calls);
  const plans = planMethods(endpoints, calls);
  const [observer, schemes, uri] = [new Observer(), new SecuritySchemes(), new UriParameters(plans)];
  // The read of a single item goes first, so that its type gets the plainest name.
  const rank = ({ endpoint }: MethodPlan): number =>
    Number(endpoint.method !== 'GET' || !endpoint.path.at(-1)?.parameter);
  const pending = plans
    .toSorted((a, b) => rank(a) - rank(b))
    .map((plan) => [plan, declareMethod(plan, observer, schemes)] as const);
  const methods = new Map<MethodPlan, YamlFields>(
    pending.map(([plan, declare]) => [
      plan,
      { '(runner)': plan.runner, '(uriParameters)': uri.ownValues(plan), ...declare() },
    ]),
  );

  const annotations = Object.entries(ANNOTATION_TYPES).filter(([name]) =>
    [...methods.values()].some((method) => method[`(${name})`]),
  );
  const types = observer.types.filter(isDeclared).map((type) => [type.name, declareObject(type)] as const);
  const section = (name: string, entries: readonly (readonly [string, Yaml])[]): YamlFields[] =>
    entries.length > 0 ? [{ [name]: new Map(entries) }] : [];
  const sections: YamlFields[] = [
    { title: `API at ${new URL(origin).host}`, baseUri: origin + basePath },
    ...section('annotationTypes', annotations),
    ...section('securitySchemes', [...schemes.declared]),
    ...section('types', types),
    ...declareResources(plans, 0, methods, uri).map(([path, resource]) => ({ [path]: resource })),
  ];
  return {
    text: `#%RAML 1.0\n${sections.map(toYaml).join('\n')}`,
    summary: `${countOf(plans.length, 'operation')} from ${countOf(calls.length, 'call')} to ${origin}`,
    notes: notesOn(plans),
  };
}
