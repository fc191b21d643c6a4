// From contracts to manuals.
import type { Contract, Resource, SecurityScheme } from '../../contract/model/contract.js';
import type { Shape } from '../../contract/model/shape.js';
import { Anchors } from './anchors.js';
import { factList, headed, prose, sampleList } from './blocks.js';
import { valuesFact } from './constraints.js';
import type { Article, Manual, ResourceArticle } from './manual.js';
import { methodArticle, responseBlocks, responseSamples } from './methods.js';
import { schemaSamples, writtenSamples } from './samples.js';
import { declarationTable, parameterTable } from './type-tables.js';

export interface Documentation {
  readonly manuals: readonly Manual[];
  readonly anchors: Anchors;
}

function typeArticle(shape: Shape, anchors: Anchors): Article {
  return {
    anchor: anchors.of(shape)!,
    title: shape.name!,
    subtitle: shape.displayName === shape.name ? undefined : shape.displayName,
    blocks: [...prose(shape.description), ...declarationTable(shape, anchors)],
    aside: [...sampleList('Examples', writtenSamples(shape, 'example')), ...sampleList('Schema', schemaSamples(shape))],
  };
}

function schemeArticle(scheme: SecurityScheme, anchors: Anchors): Article {
  const settings = Object.entries(scheme.settings).flatMap(([name, value]) => valuesFact(name, [value ?? []].flat()));
  return {
    anchor: anchors.of(scheme)!,
    title: scheme.name,
    subtitle: scheme.displayName,
    blocks: [
      ...prose(scheme.description),
      ...factList([{ label: 'Type', value: [scheme.type] }]),
      ...headed(
        'Settings',
        settings.flatMap((setting) => factList([setting])),
      ),
      ...headed('Request headers', parameterTable(scheme.headers, anchors)),
      ...headed('Query parameters', parameterTable(scheme.queryParameters, anchors)),
      ...headed('Responses', responseBlocks(scheme.responses, anchors)),
    ],
    aside: responseSamples(scheme.responses),
  };
}

/** `prefix` keeps the anchors of several contracts apart. */
function manualOf(contract: Contract, anchors: Anchors, prefix: string): Manual {
  const { title, version, baseUri, types, securitySchemes } = contract;
  for (const shape of types) anchors.claim(`${prefix} type ${shape.name}`, shape);
  for (const scheme of securitySchemes) anchors.claim(`${prefix} security ${scheme.name}`, scheme);

  const resourceArticle = (
    { path, displayName, description, operations, children }: Resource,
    parent: string,
  ): ResourceArticle => ({
    anchor: anchors.claim(`${prefix} resource ${path}`),
    title: path,
    segment: path.slice(parent.length),
    subtitle: displayName,
    blocks: prose(description),
    methods: operations.map((each) => methodArticle(contract, each, anchors.claim(`${prefix} ${each.key}`), anchors)),
    children: children.map((child) => resourceArticle(child, path)),
  });
  const address = baseUri?.replaceAll('{version}', () => version ?? '{version}');
  return {
    overview: {
      anchor: anchors.claim(`${prefix} overview`),
      title: title || 'API',
      subtitle: version,
      blocks: [
        ...prose(contract.description),
        ...factList(valuesFact('Base URI', address === undefined ? [] : [address])),
        ...headed(
          'Base URI parameters',
          parameterTable(
            contract.baseUriParameters.filter(({ name }) => name !== 'version'),
            anchors,
          ),
        ),
      ],
    },
    guides: contract.documentation.map((page) => ({
      anchor: anchors.claim(`${prefix} guide ${page.title}`),
      title: page.title,
      blocks: [{ kind: 'guide', markdown: page.content }],
    })),
    resources: contract.resources.map((resource) => resourceArticle(resource, '')),
    schemes: securitySchemes.map((scheme) => schemeArticle(scheme, anchors)),
    types: types.map((shape) => typeArticle(shape, anchors)),
  };
}

export function describeContracts(contracts: readonly Contract[]): Documentation {
  const anchors = new Anchors();
  const manuals = contracts.map((contract) => manualOf(contract, anchors, contracts.length > 1 ? contract.title : ''));
  return { manuals, anchors };
}
