import type { Operation, Parameter, Resource } from '../model/contract.js';
import { templateParameters } from '../model/path-template.js';
import type { Problem } from '../../base/data/problem.js';
import type { ValueObject } from '../../base/data/value.js';
import { codeReference, ownAnnotation, readAnnotations, readRunner, readUriValues } from './annotations.js';
import type { Layout } from './syntax/layout.js';
import type { MessageReader } from './messages.js';
import { child, entriesOf, isEmpty, textOf } from './syntax/node.js';
import type { Entry, Node } from './syntax/tree.js';
import { pathParameters, withBraces } from './paths.js';
import type { Reading } from './reading.js';
import type { SecurityReader } from './security.js';
import { positionOf } from './syntax/source.js';
import { Templates, type ExpandedMethod } from './templates/templates.js';
import type { TypeReader } from './types/types.js';
import { isResourceKey } from './syntax/vocabulary.js';

export type DraftOperation = { -readonly [Key in keyof Operation]: Operation[Key] };

export interface Readers {
  readonly reading: Reading;
  readonly layout: Layout;
  readonly types: TypeReader;
  readonly messages: MessageReader;
  readonly security: SecurityReader;
}

/** What a resource passes down to its methods and children. */
interface Enclosing {
  readonly path: string;
  readonly uriParameters: readonly Parameter[];
  readonly baseParameters: readonly Parameter[];
  readonly uriValues: ValueObject;
}

export class ResourceReader {
  readonly operations = new Map<string, DraftOperation>();
  readonly gaps: Problem[] = [];
  private readonly templates: Templates;

  constructor(
    private readonly readers: Readers,
    private readonly api: { readonly root: Node; readonly basePath: string },
  ) {
    this.templates = new Templates(readers.reading, readers.layout);
  }

  readAll(baseParameters: readonly Parameter[]): Resource[] {
    return this.readChildren(this.api.root, { path: '', uriParameters: [], baseParameters, uriValues: {} });
  }

  private readChildren(node: Node, outer: Enclosing): Resource[] {
    return entriesOf(node)
      .filter(({ key }) => isResourceKey(key.text))
      .map((entry) => this.readResource(entry, outer));
  }

  private readResource({ key, value }: Entry, outer: Enclosing): Resource {
    const { reading, layout, messages } = this.readers;
    const path = outer.path + key.text;
    const template = withBraces(path);
    if (withBraces(key.text) !== key.text) {
      reading.problems.slip(key, `RAML writes URI parameters in braces; this is read as ${withBraces(key.text)}`);
    }
    if (value.kind === 'broken') this.gaps.push(value.problem);

    const node = layout.resource(value, this.gaps);
    const { settings, methods, faults } = this.templates.expand({ key, value: node }, template);
    this.gaps.push(...faults);
    readAnnotations(settings, reading);
    const own = messages.parameters(child(settings, 'uriParameters'), true);
    const enclosing: Enclosing = {
      path,
      uriParameters: [...outer.uriParameters, ...own],
      baseParameters: [...outer.baseParameters, ...messages.parameters(child(settings, 'baseUriParameters'), true)],
      uriValues: { ...outer.uriValues, ...readUriValues(settings) },
    };
    const inherited = [...faults];
    for (const { name, at, shape } of enclosing.uriParameters) {
      if (name === '' && shape.fault) inherited.push(shape.fault);
      else if (own.some((parameter) => parameter.at === at) && !templateParameters(template).includes(name)) {
        reading.problems.nit(at, `the path has no parameter {${name}}`);
      }
    }
    const operations = methods.map((method) => this.readOperation(method, settings, enclosing, inherited));
    for (const operation of operations) this.register(operation);
    return {
      path,
      displayName: textOf(child(settings, 'displayName')),
      description: textOf(child(settings, 'description')),
      operations,
      children: this.readChildren(node, enclosing),
      at: positionOf(key),
    };
  }

  private register(operation: DraftOperation): void {
    const { key, at } = operation;
    const earlier = this.operations.get(key);
    if (earlier) {
      this.readers.reading.problems.slip(at, `${key} is already declared at ${earlier.at.file}:${earlier.at.line}`);
      for (let copy = 2; this.operations.has(operation.key); copy++) operation.key = `${key} (${copy})`;
    }
    this.operations.set(operation.key, operation);
  }

  private readOperation(
    method: ExpandedMethod,
    resource: Node,
    enclosing: Enclosing,
    inherited: readonly Problem[],
  ): DraftOperation {
    const { reading, layout, types, messages, security } = this.readers;
    const faults = [...inherited, ...method.faults];
    if (method.value.kind === 'broken') faults.push(method.value.problem);
    const node = layout.method(method.value, faults);
    const name = method.key.text.toUpperCase();
    const at = positionOf(method.key);
    const template = withBraces(enclosing.path);
    const inUri = (key: string): Parameter[] => messages.parameters(child(node, key), true);
    const queryString = child(node, 'queryString');
    const securedBy = [node, resource, this.api.root]
      .map((holder) => child(holder, 'securedBy'))
      .find((list) => !isEmpty(list));
    return {
      key: `${name} ${enclosing.path}`,
      method: name,
      resource: enclosing.path,
      template,
      displayName: textOf(child(node, 'displayName')),
      description: textOf(child(node, 'description')),
      basePath: this.api.basePath,
      baseParameters: pathParameters(
        this.api.basePath,
        [...enclosing.baseParameters, ...inUri('baseUriParameters')],
        at,
      ),
      uriParameters: pathParameters(template, [...enclosing.uriParameters, ...inUri('uriParameters')], at),
      uriValues: { ...enclosing.uriValues, ...readUriValues(node) },
      queryParameters: messages.parameters(child(node, 'queryParameters')),
      queryString: queryString && !isEmpty(queryString) ? types.declare(queryString) : undefined,
      headers: messages.parameters(child(node, 'headers')),
      bodies: messages.bodies(child(node, 'body')),
      responses: messages.responses(child(node, 'responses'), faults),
      ...security.access(securedBy, faults),
      runner: readRunner(node, reading, faults),
      controller: codeReference(ownAnnotation(node, 'controller')?.value),
      annotations: readAnnotations(node, reading),
      faults,
      at,
    };
  }
}
