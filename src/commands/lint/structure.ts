// Rules of the specification that raml-1-parser leaves out or gets wrong. None changes what a run does.
import { essenceOf } from '../../contract/model/media-type.js';
import { partsOf } from '../../contract/model/shape.js';
import { child, entriesOf, isEmpty, itemsOf, textOf, unannotated } from '../../contract/raml/syntax/node.js';
import type { Entry, Node } from '../../contract/raml/syntax/tree.js';
import type { Problems } from '../../contract/raml/syntax/problems.js';
import type { ReadResult } from '../../contract/raml/read-contract.js';
import { isMediaTypeKey, isResourceKey } from '../../contract/raml/syntax/vocabulary.js';
import { holdsPlaceholder, type ClassifiedNode } from './node-roles.js';

const TOP_LEVEL_TYPES =
  /^(\*|application|audio|example|font|haptics|image|message|model|multipart|text|video|x-[^/]+)\//;
/** RFC 9110's form, for a media type with parameters; raml-1-parser refuses them all. */
const TOKEN = "[\\w!#$%&'*+.^`|~-]+";
const WITH_PARAMETERS = new RegExp(String.raw`^${TOKEN}/${TOKEN}(\s*;\s*(${TOKEN}=(${TOKEN}|"([^"\\]|\\.)*"))?)+$`);
const SIGNATURES = ['HMAC-SHA1', 'RSA-SHA1', 'PLAINTEXT'];

function checkMediaType(node: Node, problems: Problems): void {
  const text = textOf(node) ?? '';
  const isWellFormed = TOP_LEVEL_TYPES.test(essenceOf(text)) && (!text.includes(';') || WITH_PARAMETERS.test(text));
  if (node.kind !== 'broken' && !holdsPlaceholder(node) && !isWellFormed) {
    problems.slip(node, `"${text}" is not a media type such as application/json`);
  }
}

function checkProtocols({ node, roles }: ClassifiedNode, problems: Problems): void {
  const protocols = child(node, 'protocols');
  if (!protocols || protocols.kind === 'broken' || holdsPlaceholder(protocols)) return;
  if (itemsOf(protocols).length === 0 || (roles[0] === 'API' && protocols.kind !== 'list')) {
    problems.slip(protocols, 'protocols must be a list of HTTP, HTTPS or both');
  }
  for (const protocol of itemsOf(protocols)) {
    if (!/^https?$/i.test(textOf(protocol) ?? '')) problems.slip(protocol, 'a protocol must be HTTP or HTTPS');
  }
}

function checkUriValues(resource: Entry, problems: Problems): void {
  for (const { key, value: parameter } of entriesOf(child(resource.value, 'uriParameters'))) {
    if (resource.key.text.includes(`{+${key.text}}`)) continue;
    const named = entriesOf(child(parameter, 'examples')).map(({ value }) => value);
    const stated = ['example', 'default', 'enum'].flatMap((facet) => itemsOf(child(parameter, facet)));
    for (const value of [...stated, ...named]) {
      if (textOf(value)?.includes('/')) problems.nit(value, 'the value of a URI parameter cannot hold a slash');
    }
  }
}

function checkNode(classified: ClassifiedNode, problems: Problems): void {
  const { node, roles } = classified;
  const [role] = roles;
  if (role === 'scalar' && unannotated(node)?.kind === 'map') {
    problems.slip(node, 'expected text, or a map with "value" and annotations; this is ignored');
  }
  if (['API', 'Overlay', 'Extension', 'Method', 'Trait'].includes(role)) checkProtocols(classified, problems);
  if (['API', 'Overlay', 'Extension'].includes(role)) {
    const mediaTypes = child(node, 'mediaType');
    if (mediaTypes && isEmpty(mediaTypes)) problems.slip(mediaTypes, 'mediaType has no value');
    for (const mediaType of itemsOf(mediaTypes)) checkMediaType(mediaType, problems);
  }
  if (['API', 'Extension', 'Resource'].includes(role)) {
    for (const entry of entriesOf(node)) if (isResourceKey(entry.key.text)) checkUriValues(entry, problems);
  }
  if (role === 'RequestBody' || role === 'ResponseBody') {
    for (const { key } of entriesOf(node)) if (isMediaTypeKey(key.text)) checkMediaType(key, problems);
  }
  if (role === 'SecurityScheme' && textOf(child(node, 'type')) === 'OAuth 1.0') {
    for (const signature of itemsOf(child(child(node, 'settings'), 'signatures'))) {
      if (!SIGNATURES.includes(textOf(signature) ?? '')) {
        problems.slip(signature, `a signature method must be one of ${SIGNATURES.join(', ')}`);
      }
    }
  }
}

function checkParameters({ contract, reading: { problems } }: ReadResult): void {
  for (const { uriParameters, queryParameters, headers, responses } of contract.operations) {
    const all = [...uriParameters, ...queryParameters, ...headers, ...responses.flatMap((each) => each.headers)];
    for (const { name, shape, at } of all) {
      if ([shape, ...partsOf(shape)].some((part) => part.jsonSchema ?? part.xmlSchema)) {
        problems.slip(at, `only a body can have a JSON or XML schema, and ${name} is not one`);
      }
    }
  }
}

export function checkStructure(nodes: readonly ClassifiedNode[], read: ReadResult): void {
  for (const classified of nodes) checkNode(classified, read.reading.problems);
  checkParameters(read);
}
