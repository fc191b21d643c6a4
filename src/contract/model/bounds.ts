// The facets that set a least or a most. RAML and JSON Schema give them the same names.
export const COUNTS = ['minLength', 'maxLength', 'minItems', 'maxItems', 'minProperties', 'maxProperties'] as const;

export const BOUNDS = ['minimum', 'maximum', ...COUNTS] as const;
