import fc from 'fast-check';

const words = (text) => fc.constantFrom(...text.trim().split(/\s+/));

const key = words(`
  /a /{id} get post get? is type body responses 200 headers queryParameters queryString uriParameters application/json
  properties items example examples value default enum pattern minimum required repeat facets discriminator xml schema
  securedBy describedBy settings protocols allowedTargets description A B a? /x/ <<a>> (A) (runner) $schema $ref uses`);
const scalar = fc.oneof(
  words('A B A[] A|B string integer object array nil <<a>> <<a|!pluralize>> {} {"$ref":"A"} <a/> ( # a.A'),
  fc.constantFrom(null, true, 1, -1.5, ''),
);
const { node } = fc.letrec((tie) => ({
  node: fc.oneof({ maxDepth: 3, depthSize: 'large' }, scalar, fc.array(tie('node'), { maxLength: 2 }), {
    arbitrary: fc.dictionary(key, tie('node'), { maxKeys: 3 }),
    weight: 4,
  }),
}));
const named = fc.record({ A: node, B: node });

/** RAML's words in any arrangement. */
export const anyDocument = fc
  .tuple(
    fc.constantFrom('1.0', '1.0', '0.8', '1.0 Library', '1.0 DataType'),
    fc.record({
      types: named,
      traits: named,
      resourceTypes: named,
      securitySchemes: named,
      annotationTypes: named,
      '(A)': node,
      '/a': fc.record({
        type: fc.constantFrom(null, 'A', { B: { a: 'A' } }),
        is: fc.constantFrom(null, ['A']),
        post: node,
      }),
      '/b': fc.record({ put: fc.record({ body: node, headers: named, responses: fc.record({ 200: node }) }) }),
    }),
  )
  .map(([version, root]) => `#%RAML ${version}\n${JSON.stringify(root, undefined, 1)}\n`);
