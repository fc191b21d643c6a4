// What a refusal says about the inputs of a request, as data.
import type { PathSegment } from '../../base/data/pointer.js';
import type { Value } from '../../base/data/value.js';

export interface InputPlace {
  readonly part: 'uri' | 'query' | 'headers' | 'body';
  /** The parameter's name, or the way into the body. */
  readonly path: readonly PathSegment[];
}

/** An input that the request had or, with no value, one that the contract declares and the request left out. */
export interface KnownInput extends InputPlace {
  readonly value?: Value;
}

/** What the server wants of a value, in RAML's words. Bounds include their ends. */
export interface Facets {
  readonly type?: 'string' | 'integer' | 'number' | 'boolean' | 'array' | 'object';
  readonly enum?: readonly Value[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly pattern?: string;
  /** As JSON Schema names them: `email`, `uri`, `uuid`, `date`, `date-time`, `time`, `ipv4`, `hostname` and so on. */
  readonly format?: string;
}

export interface Objection extends InputPlace {
  /** `taken` is a duplicate, and `dangling` names an item that does not exist. */
  readonly fault: 'missing' | 'unwanted' | 'taken' | 'dangling' | 'invalid';
  readonly facets: Facets;
  /** The refusal names it as missing, and it is none of the known inputs. */
  readonly isUndeclared?: boolean;
}
