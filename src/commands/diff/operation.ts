// The changes of one operation that both contracts have.
import type { Body, Operation, Parameter, Response } from '../../contract/model/contract.js';
import { bodyFor, identityOf } from '../../contract/model/media-type.js';
import { carriesNoBody, responseFor, successResponses } from '../../contract/model/operation.js';
import { templateParameters } from '../../contract/model/path-template.js';
import type { Position } from '../../base/data/position.js';
import { createShape, type Shape } from '../../contract/model/shape.js';
import { mayBeEmpty } from '../../contract/check/request.js';
import { toText } from '../../contract/wire/parameters.js';
import { accessChanges, carrierKey, carriersOf, schemePairs } from './access.js';
import type { Level } from './change.js';
import { keyAt, type Edits } from './edits.js';
import type { TypeChanges } from './types/type-changes.js';
import { presenceWords } from './types/wording.js';
import { wireOf, WIRES, type Wire } from './wires.js';

/** A path has no empty parameter, so `minLength: 1` says nothing there. */
const neverEmpty = (shape: Shape): Shape =>
  shape.minLength === 1 ? { ...shape, minLength: undefined, parents: [] } : shape;

/** A default stands in for a parameter that is absent. */
const presenceOf = (parameter: Parameter | undefined): string | undefined =>
  parameter && (parameter.required && parameter.shape.default === undefined ? 'required' : 'optional');

export function isDeprecated({ annotations, description = '' }: Operation): boolean {
  const isMarked = Object.entries(annotations).some(([name, value]) => /deprecat/i.test(name) && value !== false);
  return isMarked || /^\W*deprecated\b/i.test(description);
}

export class OperationChanges {
  constructor(
    private readonly old: Operation,
    private readonly now: Operation,
    private readonly id: string,
    private readonly edits: Edits,
    private readonly types: TypeChanges,
  ) {}

  compare(): void {
    const { old, now } = this;
    for (const [edit, level] of accessChanges(old, now)) this.edits.note(edit, level, this.id);
    if (isDeprecated(now) && !isDeprecated(old)) {
      this.note('compatible', now.at, 'deprecated', 'the operation is now deprecated');
    }
    this.compareCredentialTypes();
    this.compareUri();
    this.compareQuery();
    this.compareParameters('header', 'request header', old.headers, now.headers, true, old.bodies.length > 0);
    this.compareRequestBodies();
    this.compareResponses();
  }

  private note(level: Level, at: Position, what: string, message: string, key = keyAt(at, what)): void {
    this.edits.note({ key, at, what, message }, level, this.id);
  }

  private compareTypes(
    label: string,
    old: Shape,
    { shape: now, at }: Pick<Body, 'shape' | 'at'>,
    isRequest: boolean,
    wire: Wire,
  ): void {
    this.types.compare({ operation: this.id, label, at, old, now, isRequest, ...wire });
  }

  /** By their places in the path, since a name never goes on the wire. */
  private compareUri(): void {
    const [before, after] = [this.old, this.now].map(({ basePath, template }) => (basePath + template).split('/'));
    const parameterOf = (
      { uriParameters, baseParameters }: Operation,
      name: string | undefined,
    ): Parameter | undefined => [...uriParameters, ...baseParameters].find((each) => each.name === name);
    for (let back = 1; back <= Math.min(before!.length, after!.length); back++) {
      const [was, is] = [before!.at(-back)!, after!.at(-back)!];
      for (const [index, name] of templateParameters(is).entries()) {
        const [old, now] = [parameterOf(this.old, templateParameters(was)[index]), parameterOf(this.now, name)];
        if (!old || !now) continue;
        const label = `URI parameter ${name}`;
        this.compareTypes(label, neverEmpty(old.shape), { ...now, shape: neverEmpty(now.shape) }, true, WIRES.uri);
        const [took, takes] = [was.includes(`{+${old.name}}`), is.includes(`{+${name}}`)];
        const words = takes ? 'now takes slashes' : 'no longer takes slashes';
        if (took !== takes) {
          this.note(took ? 'breaking' : 'compatible', now.at, `${label} ${words}`, `${label} ${words}`);
        }
      }
    }
  }

  private compareCredentialTypes(): void {
    for (const [{ scheme: old }, { scheme: now }] of schemePairs(this.old, this.now)) {
      for (const [part, list] of [
        ['header', 'headers'],
        ['query', 'queryParameters'],
      ] as const) {
        for (const parameter of now[list]) {
          const earlier = old[list].find((each) => carrierKey(part, each) === carrierKey(part, parameter));
          const label = `${part === 'header' ? 'request header' : 'query parameter'} ${parameter.name}`;
          if (earlier) this.compareTypes(label, earlier.shape, parameter, true, WIRES[part]);
        }
      }
    }
  }

  private compareQuery(): void {
    const { old, now } = this;
    const isMoreThanParameters = ({ queryString: shape }: Operation): boolean =>
      shape !== undefined &&
      (shape.kind !== 'object' ||
        ['additionalProperties', 'patternProperties', 'minProperties', 'maxProperties', 'jsonSchema'].some(
          (facet) => shape[facet as keyof Shape] !== undefined,
        ));
    if (![old, now].some(isMoreThanParameters)) {
      return this.compareParameters('query', 'query parameter', old.queryParameters, now.queryParameters, true);
    }
    const [before, after] = [old, now].map(
      (each) => each.queryString ?? createShape('object', each.at, { properties: each.queryParameters }),
    );
    this.compareTypes('query', before!, { shape: after!, at: after!.at }, true, WIRES.fields);
  }

  private compareParameters(
    part: 'header' | 'query',
    noun: string,
    before: readonly Parameter[],
    after: readonly Parameter[],
    isRequest: boolean,
    hasBody = false,
  ): void {
    const [olds, nows] = [before, after].map((list) => new Map(list.map((each) => [carrierKey(part, each), each])));
    const isCredential = ({ securedBy }: Operation, key: string): boolean =>
      isRequest && securedBy.some(({ scheme }) => carriersOf(scheme).includes(key));
    for (const key of new Set([...nows!.keys(), ...olds!.keys()])) {
      const [old, now] = [olds!.get(key), nows!.get(key)];
      const { name, at } = (now ?? old)!;
      const [label, was, is] = [`${noun} ${name}`, presenceOf(old), presenceOf(now)];
      // It has only moved between the operation and its security scheme.
      if ((!now && isCredential(this.now, key)) || (!old && !this.old.allowsAnonymous && isCredential(this.old, key))) {
        continue;
      }
      // A message with a body has a Content-Type, declared or not. And clients send an Accept unasked.
      if (key === 'header content-type' && hasBody && !(old && now)) continue;
      if (was !== is) {
        const isNeeded = (isRequest ? is : was) === 'required';
        const level = isNeeded ? (key === 'header accept' ? 'warning' : 'breaking') : now ? 'compatible' : 'warning';
        this.note(level, at, `${label} ${was ?? 'none'} > ${is ?? 'none'}`, `${label} ${presenceWords(was, is)}`);
      }
      if (!old || !now) continue;
      this.compareTypes(label, old.shape, now, isRequest, WIRES[part]);
      const [oldDefault, newDefault] = [old, now].map(({ shape }) =>
        shape.default === undefined ? 'none' : toText(shape.default),
      );
      if (was === is && oldDefault !== newDefault) {
        this.note(
          'compatible',
          at,
          `${label} default ${oldDefault} > ${newDefault}`,
          `${label} has the default ${newDefault}, which was ${oldDefault}`,
        );
      }
    }
  }

  private compareRequestBodies(): void {
    const [before, after] = [this.old.bodies, this.now.bodies];
    if (before.length > 0 && after.length === 0) {
      return this.note('warning', before[0]!.at, 'request body gone', 'the request body is gone');
    }
    const needsBody = (bodies: readonly Body[]): boolean => bodies.length > 0 && !mayBeEmpty(bodies);
    if (before.length > 0) return this.compareBodies('request body', before, after, true);
    if (after.length === 0) return;
    const presence = needsBody(after) ? 'required' : 'optional';
    this.note(
      needsBody(after) ? 'breaking' : 'compatible',
      after[0]!.at,
      `request body none > ${presence}`,
      `the request body is new and ${presence}`,
    );
  }

  private compareBodies(label: string, before: readonly Body[], after: readonly Body[], isRequest: boolean): void {
    const counterpart = (body: Body, among: readonly Body[]): Body | undefined => bodyFor(among, body.mediaType);
    const side = isRequest ? 'requests' : 'responses';
    // The default media type is one edit, though it stands at no body's line.
    const noteMediaType = (level: Level, { mediaType, at }: Body, words: string): void => {
      const what = `${side} ${identityOf(mediaType)} ${words}`;
      this.note(level, at, what, `${identityOf(mediaType)} is ${words} in ${side}`, what);
    };
    const gone = before.filter(
      (body) => !counterpart(body, after) && (isRequest || !after.some((other) => counterpart(other, [body]))),
    );
    for (const body of gone) {
      if (after.length > 0) noteMediaType('breaking', body, 'gone');
      else this.note('breaking', body.at, `${label} gone`, `the ${label} is gone`);
    }
    for (const body of after) {
      if (before.length === 0) this.note('compatible', body.at, `${label} new`, `the ${label} is new`);
      else if (!counterpart(body, before)) noteMediaType('compatible', body, 'new');
    }
    const pairs = [
      ...before.map((old) => [old, counterpart(old, after)]),
      ...after.map((now) => [counterpart(now, before), now]),
    ];
    for (const [index, [old, now]] of pairs.entries()) {
      const isRepeat = pairs.findIndex((other) => other[0] === old && other[1] === now) < index;
      if (old && now && !isRepeat) this.compareTypes(label, old.shape, now, isRequest, wireOf(now));
    }
  }

  private compareResponses(): void {
    const { old, now } = this;
    const [before, after] = [successResponses(old), successResponses(now)];
    const lacking = (responses: readonly Response[], other: Operation): Response[] =>
      responses.filter(({ status }) => !responseFor(other, status));
    const [gone, added] = [lacking(before, now), before.length > 0 ? lacking(after, old) : []];
    if (gone.length === 1 && added.length === 1) {
      const [was, is] = [gone[0]!, added[0]!];
      this.note(
        'breaking',
        is.at,
        `status ${was.status} > ${is.status}`,
        `a success is ${is.status}, which was ${was.status}`,
      );
      this.compareResponse(was, is);
    } else {
      for (const { status, at } of gone) {
        this.note('breaking', at, `status ${status} gone`, `the success status ${status} is gone`);
      }
      for (const { status, at } of added) {
        this.note(
          'breaking',
          at,
          `status ${status} new`,
          `the success status ${status} is new, and no client expects it`,
        );
      }
    }
    for (const [own, other, words] of [[now, old, 'new'] as const, [old, now, 'gone'] as const]) {
      for (const { status, at } of lacking(own.responses, other).filter(
        (each) => !gone.includes(each) && !added.includes(each),
      )) {
        this.note('compatible', at, `status ${status} ${words}`, `the status ${status} is ${words}`);
      }
    }
    const all = [now, ...now.securedBy.map(({ scheme }) => scheme)].flatMap(({ responses }) => responses);
    for (const status of new Set(all.map((response) => response.status))) {
      const earlier = responseFor(old, status);
      if (earlier) this.compareResponse(earlier, responseFor(now, status)!);
    }
  }

  private compareResponse(old: Response, now: Response): void {
    this.compareParameters('header', 'response header', old.headers, now.headers, false, now.bodies.length > 0);
    if (!carriesNoBody(this.old.method, old.status)) {
      this.compareBodies(`${now.status} response body`, old.bodies, now.bodies, false);
    }
  }
}
