import assert from 'node:assert/strict';
import { raml10 } from '../../support/project.js';
import { examplesOf, operationOf, read, readSound, signatures } from './reading.js';

const library = (text) => `#%RAML 1.0 Library\n${text}`;

describe('includes and libraries', () => {
  it('keeps apart libraries that use one name for different things', () => {
    const contract = readSound(
      raml10('uses: { common: a/lib.raml }\ntypes: { Id: boolean }\n/a: { get: { is: [common.t: { mine: Id }] } }'),
      {
        'a/lib.raml': library(
          'uses: { common: ../b.raml }\ntypes: { Id: integer }\ntraits: { t: { headers: { own: Id, used: common.Id, given: <<mine>> } } }',
        ),
        'b.raml': library('uses: { back: a/lib.raml }\ntypes: { Id: date-only }'),
      },
    );
    assert.deepEqual(signatures(contract.operations[0].headers), ['own: integer', 'used: date-only', 'given: boolean']);
  });

  it('reads each kind of typed fragment, with its own uses', () => {
    const contract = readSound(
      raml10(`
        documentation: [!include page.raml]
        annotationTypes: { note: !include note.raml }
        securitySchemes: { basic: !include basic.raml }
        traits: { t: !include trait.raml }
        resourceTypes: { r: !include resource.raml }
        /a: { type: r, is: [t], securedBy: [basic], (note): hello }
      `),
      {
        'page.raml': '#%RAML 1.0 DocumentationItem\ntitle: Start\ncontent: Here',
        'note.raml': '#%RAML 1.0 AnnotationTypeDeclaration\ntype: string',
        'basic.raml': '#%RAML 1.0 SecurityScheme\ntype: Basic Authentication',
        'trait.raml': '#%RAML 1.0 Trait\nusage: Anywhere\nheaders: { id: !include id.raml }',
        'resource.raml': '#%RAML 1.0 ResourceType\nget:',
        'id.raml': '#%RAML 1.0 DataType\nuses: { lib: lib.raml }\ntype: lib.Id\nexamples: !include examples.raml',
        'examples.raml': '#%RAML 1.0 NamedExample\none: 1\ntwo: { value: 2 }',
        'lib.raml': library('types: { Id: integer }'),
      },
    );
    const [{ headers, securedBy }] = contract.operations;
    assert.deepEqual(
      [contract.documentation[0].title, signatures(headers), examplesOf(headers[0]), securedBy[0].scheme.type],
      ['Start', ['id: integer'], [1, 2], 'Basic Authentication'],
    );
    assert.equal(headers[0].at.file, 'trait.raml');
  });

  it('starts a path with a slash at the root file', () => {
    const files = {
      'a/b.raml': 'get: !include /c.raml',
      'c.raml': 'description: root',
      'a/c.raml': 'description: beside',
    };
    assert.equal(readSound(raml10('/a: !include a/b.raml'), files).operations[0].description, 'root');
  });

  it('lets a fault blind only the operations that depend on it', () => {
    const contract = read(
      raml10(`
        types: { Lost: !include lost.raml, Holder: { properties: { all: "Lost[]" } } }
        /a: { post: { body: Holder }, get: , put: { description: !include lost.md } }
        /b: !include gone.raml
      `),
    );
    assert.deepEqual(
      contract.operations.map(({ faults }) => faults.map(({ message }) => message)),
      [['cannot include lost.raml: no such file'], [], []],
    );
    assert.deepEqual(
      contract.gaps.map(({ message }) => message),
      ['cannot include gone.raml: no such file'],
    );
  });
});

describe('overlays and extensions', () => {
  it('lays a chain over its base, each with its own folder', () => {
    const contract = readSound(
      '#%RAML 1.0 Overlay\nextends: more/extension.raml\ntitle: Titel\n/a: { get: { description: Liste } }',
      {
        'more/extension.raml': `
        #%RAML 1.0 Extension
        extends: ../base.raml
        /a:
          get: { queryParameters: { sort: { enum: [date] } } }
          post: !include post.raml
      `,
        'more/post.raml': 'body: Item',
        'base.raml': raml10(
          'types: { Item: integer }\n/a: { get: { description: List, queryParameters: { sort: { enum: [name] } } } }',
        ),
      },
    );
    const get = operationOf(contract, 'GET /a');
    assert.deepEqual(
      [
        contract.title,
        get.description,
        get.queryParameters[0].shape.enum,
        operationOf(contract, 'POST /a').bodies[0].shape.name,
      ],
      ['Titel', 'Liste', ['name', 'date'], 'Item'],
    );
  });

  it('lets queryString replace queryParameters', () => {
    const contract = readSound(
      '#%RAML 1.0 Extension\nextends: base.raml\n/a: { get: { queryString: { properties: { b: } } } }',
      {
        'base.raml': raml10('/a: { get: { queryParameters: { a: } } }'),
      },
    );
    assert.deepEqual(signatures(contract.operations[0].queryParameters), ['b: string']);
  });
});
