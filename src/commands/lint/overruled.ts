// The findings of raml-1-parser that lint leaves out, by the reason.
import { OWN_ANNOTATIONS } from '../../contract/raml/annotations.js';
import type { ParserFinding } from './grammar-worker.js';

const codes = (list: string): string[] => list.trim().split(/\s+/);

/** It rounds 64-bit integers, anchors patterns and divides in binary. */
const VALUES = codes(`
  CAN_NOT_PARSE_JSON CAN_NOT_PARSE_XML ENUM_RESTRICTION EVEN_RATIO INCORRECT_DISCRIMINATOR INTEGER_EXPECTED
  INVALID_DATEONLY INVALID_DATETIMEONLY INVALID_DATTIME INVALID_RFC2616 INVALID_RFC3339 INVALID_TIMEONLY INVALID_XML
  MINMAX_RESTRICTION_VIOLATION MISSING_DISCRIMINATOR MUST_BE_UNIQUE NULL_EXPECTED NULL_NOT_ALLOWED OBJECT_EXPECTED
  PATTERN_VIOLATION REQUIRED_PROPERTY_MISSING TYPE_EXPECTED UNION_TYPE_FAILURE UNION_TYPE_FAILURE_DETAILS
  UNKNOWN_PROPERTY UNEXPECTED_XML_ELEMENT UNEXPECTED_XML_ATTRIBUTE TEXT_CONTENT_NOT_ALLOWED_FOR_THE_XML_ELEMENT
  VALIDATING_AGAINST_UNKNOWN ARRAY_AGAINST_UNKNOWN NOTHING`);

/** It knows drafts 3 and 4 alone, and takes a schema that names none for draft 3. */
const SCHEMAS = codes(`
  CAN_NOT_PARSE_SCHEMA CIRCULAR_REFS_IN_JSON_SCHEMA CIRCULAR_REFS_IN_JSON_SCHEMA_DETAILS CONTENT_DOES_NOT_MATCH_THE_SCHEMA
  EXAMPLE_SCHEMA_FAILURE INVALID_JSON_SCHEMA INVALID_JSON_SCHEMA_DETAILS JOSN_EXAMPLE_VALIDATION_EXCEPTION
  JSON_SCHEMA_VALIDATION_EXCEPTION REFERENCE_NOT_FOUND REQUIRED_MUST_BE_ARRAY_IN_DRAFT_4
  REQUIRED_MUST_BE_BOOLEAN_IN_DRAFT_3 INVALID_VALUE_SCHEMA SCHEMA_EXCEPTION SCHEMA_ERROR UNABLE_TO_VALIDATE_XML`);

/** It is given only the files that the reader found. */
const FILES = codes('INCLUDE_ERROR INVALID_LIBRARY_PATH PATH_EXCEEDS_ROOT');

/** The specification has no such rule. */
const TASTE = codes('SPACES_IN_KEY SUSPICIOUS_DOUBLEQUOTE');

/** It cannot see through a path that the reader mended, and then takes every name behind it for unknown. */
const NAMES = codes(`
  INHERITING_UNKNOWN_TYPE UNKNOWN_UNION_OPTION UNKNOWN_ARRAY_COMPONENT UNKNOWN_ARRAY_COMPONENT_TYPE UNKNOWN_FACET
  UNKNOWN_IN_PROPERTY_DEFINITION UNRECOGNIZED_ELEMENT UNKNOWN_ANNOTATION UNKNOWN_ANNOTATION_TYPE VALUE_NOT_PROVIDED
  UNRESOLVED_REFERENCE`);

/** It refuses forms that the specification allows; raml-runner checks these itself. */
const TOO_STRICT = codes(`
  ALLOWED_FORMAT_VALUES FACET_USAGE_RESTRICTION INVALID_ANNOTATION_LOCATION ITEMS_DEFINED_FOR_NON_ARRAY PROTOCOLS_ARRAY`);

/** It reports a repeated key at each place, the first one too. */
const REPEATS = codes(
  'ALREADY_EXISTS ALREADY_EXISTS_IN_CONTEXT KEYS_SHOULD_BE_UNIQUE PARENT_PROPERTY_USED PROPERTY_USED',
);

const OVERRULED = new Set([...VALUES, ...SCHEMAS, ...FILES, ...TASTE, ...NAMES, ...TOO_STRICT, ...REPEATS]);
const OWN_ANNOTATION = new RegExp(`'\\(?(${OWN_ANNOTATIONS.join('|')})\\)?'`);

/** It takes the argument of a template for text, though the specification allows any value there. */
function isAboutArgument({ code, message }: ParserFinding, line: string, placeholders: ReadonlySet<string>): boolean {
  const name = /^Property '([^']+)' must be a string/.exec(message)?.[1];
  if (code === 'INVALID_PROPERTY_RANGE' && name !== undefined) return placeholders.has(name);
  return /^(SCALAR_PROHIBITED(_2)?|PROPERTIES_MAP|MEDIATYPE_EXCEPTION)$/.test(code) && /:\s*["']?<<[^<>]+>>/.test(line);
}

export interface ContractFacts {
  /** The parameters of its templates. */
  readonly placeholders: ReadonlySet<string>;
  /** The parser blames a parameter of the default media type on each body that takes the default. */
  readonly defaultHasParameter: boolean;
}

/** `line` is the line of the finding. */
export function isOverruled(
  finding: ParserFinding,
  line: string,
  { placeholders, defaultHasParameter }: ContractFacts,
): boolean {
  const { code, message } = finding;
  const isProtocol = code === 'INVALID_VALUE' && message.includes("'HTTP', 'HTTPS'");
  const hasParameter = code === 'MEDIATYPE_EXCEPTION' && (defaultHasParameter || line.includes(';'));
  const isOwnAnnotation = code.startsWith('UNKNOWN_') && OWN_ANNOTATION.test(message);
  return (
    OVERRULED.has(code) || isProtocol || hasParameter || isOwnAnnotation || isAboutArgument(finding, line, placeholders)
  );
}
