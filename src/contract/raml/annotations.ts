// The annotations that raml-runner acts on, and the values of all others.
import { EFFECTS, type CodeReference, type RunnerSettings } from '../model/contract.js';
import type { Problem } from '../../base/data/problem.js';
import { setOwn, type Value, type ValueObject } from '../../base/data/value.js';
import { didYouMean } from '../../base/text/suggest.js';
import { isAnnotationKey } from './syntax/vocabulary.js';
import { readFlag, readNumber } from './types/facets.js';
import { child, entriesOf, isEmpty, scalarValue, textOf, toValue } from './syntax/node.js';
import type { Entry, Node, ScalarNode } from './syntax/tree.js';
import type { Reading } from './reading.js';
import { findDeclaration, visibleNames } from './syntax/scope.js';
import { positionOf } from './syntax/source.js';

export const OWN_ANNOTATIONS = ['runner', 'controller', 'uriParameters'] as const;
/** Any of these, or no setting at all, puts a method ahead of the others. */
const LEADING_KEYS = ['before', 'after', 'order'];
const RUNNER_KEYS = [...LEADING_KEYS, 'skip', 'capture', 'effect', 'collection', 'links'];

/** One of ours, also where a library declares it: `(tools.runner)`. */
export function ownAnnotation(node: Node | undefined, name: (typeof OWN_ANNOTATIONS)[number]): Entry | undefined {
  return entriesOf(node).find(
    ({ key }) => key.text === `(${name})` || (isAnnotationKey(key.text) && key.text.endsWith(`.${name})`)),
  );
}

export function noteUndeclaredAnnotation(key: ScalarNode, { problems }: Reading): void {
  const name = key.text.slice(1, -1);
  const hint = didYouMean(name, [...OWN_ANNOTATIONS, ...visibleNames(key, 'annotationTypes')]);
  problems.unknownName('slip', key, name, `the annotation (${name}) is not declared in annotationTypes${hint}`);
}

export function readAnnotations(node: Node, reading: Reading): Record<string, Value> {
  const annotations: Record<string, Value> = {};
  for (const { key, value } of entriesOf(node).filter((entry) => isAnnotationKey(entry.key.text))) {
    const name = key.text.slice(1, -1);
    setOwn(annotations, name, toValue(value));
    if (!(OWN_ANNOTATIONS as readonly string[]).includes(name) && !findDeclaration(key, 'annotationTypes', name)) {
      noteUndeclaredAnnotation(key, reading);
    }
  }
  return annotations;
}

export function codeReference(node: Node | undefined): CodeReference | undefined {
  const path = textOf(node);
  return node && path !== undefined ? { path: path.trim().replaceAll('\\', '/'), at: positionOf(node) } : undefined;
}

/** `/id`, `ETag`, or the latter spelt out as `{ header: ETag }`. */
const captureSource = (node: Node): string | undefined => textOf(child(node, 'header') ?? node);

const effectIn = (node: Node | undefined): RunnerSettings['effect'] => EFFECTS.find((each) => each === textOf(node));
const linkTarget = (node: Node): string | false | undefined => (readFlag(node) === false ? false : textOf(node));

/** A setting that cannot be understood is a fault: ignoring `skip` or a hook would send what the user did not mean. */
export function readRunner(method: Node, { problems }: Reading, faults: Problem[]): RunnerSettings | undefined {
  const entry = ownAnnotation(method, 'runner');
  if (!entry) return undefined;
  const { key, value: node } = entry;
  const refuse = (site: Node, message: string): unknown =>
    faults.push(site.kind === 'broken' ? site.problem : problems.fault(site, message));
  if (node.kind !== 'map' && !isEmpty(node) && readFlag(node) !== true) {
    refuse(node, `(runner) takes ${RUNNER_KEYS.join(', ')}, or nothing`);
  }
  for (const { key: name, value } of entriesOf(node)) {
    if (!RUNNER_KEYS.includes(name.text)) {
      refuse(name, `(runner) has no setting "${name.text}"${didYouMean(name.text, RUNNER_KEYS)}`);
    } else if (name.text === 'order' && readNumber(value) === undefined) refuse(value, 'order must be a number');
    else if (name.text === 'capture') {
      const isSound = value.kind === 'map' && entriesOf(value).every((captured) => captureSource(captured.value));
      if (!isSound) refuse(value, 'capture must map names to JSON pointers or header names');
    } else if (name.text === 'links') {
      const isSound = value.kind === 'map' && entriesOf(value).every((link) => linkTarget(link.value) !== undefined);
      if (!isSound) refuse(value, 'links must map names to the paths of collections, or to false');
    } else if (name.text === 'effect' && !effectIn(value)) {
      refuse(value, `effect must be one of ${EFFECTS.join(', ')}${didYouMean(textOf(value) ?? '', EFFECTS)}`);
    } else if (value.kind !== 'scalar') refuse(value, `${name.text} must be text`);
  }

  const skipNode = child(node, 'skip');
  const flag = readFlag(skipNode);
  const skip =
    !skipNode || flag === false ? undefined : ((flag ? undefined : textOf(skipNode)?.trim()) ?? 'skipped by (runner)');
  const keys = entriesOf(node).map((setting) => setting.key.text);
  const order = readNumber(child(node, 'order'));
  return {
    first: skip === undefined && (keys.length === 0 || keys.some((name) => LEADING_KEYS.includes(name))),
    order: order === undefined ? undefined : Number(order),
    before: codeReference(child(node, 'before')),
    after: codeReference(child(node, 'after')),
    skip,
    capture: Object.fromEntries(
      entriesOf(child(node, 'capture')).map((each) => [each.key.text, captureSource(each.value) ?? '']),
    ),
    effect: effectIn(child(node, 'effect')),
    collection: textOf(child(node, 'collection')),
    links: Object.fromEntries(
      entriesOf(child(node, 'links')).map((each) => [each.key.text, linkTarget(each.value) ?? false]),
    ),
    at: positionOf(key),
  };
}

/** `(uriParameters)` maps names to values, or to declarations with an `example`. The text stays as it was typed. */
export function readUriValues(holder: Node): ValueObject {
  const values: ValueObject = {};
  for (const { key, value } of entriesOf(ownAnnotation(holder, 'uriParameters')?.value)) {
    const node =
      value.kind === 'map' ? (child(value, 'example') ?? child(value, 'value') ?? child(value, 'default')) : value;
    if (!node || isEmpty(node)) continue;
    const keepsItsText =
      node.kind === 'scalar' &&
      JSON.stringify(Number(node.text)) !== node.text &&
      typeof scalarValue(node) !== 'boolean';
    setOwn(values, key.text, keepsItsText ? node.text : toValue(node));
  }
  return values;
}
