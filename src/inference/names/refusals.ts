// The words in which servers refuse a request.
import { wordList } from './words.js';

const anyOf = (...phrases: string[]): RegExp => new RegExp(`\\b(${phrases.join('|')})\\b`, 'i');
const before = (phrases: string): RegExp => new RegExp(`(${phrases})[ (]?$`, 'i');

/** Keys whose value says which input is meant, the most exact first. */
export const PLACE_KEYS = wordList(`pointer instancepath datapath propertypath loc path field fieldname property
  propertyname param parameter attribute column key target name`);
/** Keys whose value says what is wrong. */
export const TEXT_KEYS = wordList(`message messages msg detail details description reason error errormessage
  errordescription defaultmessage title text hint constraints`);
/** Keys whose value is the name of the broken rule. */
export const RULE_KEYS = wordList('code type keyword rule kind validation');
/** Keys of an object that holds the particulars of one error. */
export const PARTICULARS = wordList('params info ctx context extensions source meta');
/** Keys of a list of the allowed values. */
export const CHOICE_KEYS = wordList('allowedvalues valids options values allowed enum choices');
/** Keys under which errors are gathered, by field or in a list. */
export const GATHERINGS = wordList(`errors error fields fielderrors formerrors nonfielderrors validation violations
  validationerrors invalidparams issues children modelstate data properties`);
/** Keys that repeat the request or describe the answer, and accuse nothing. */
export const ECHOES = wordList(`input value original received request sent rejectedvalue stack trace url uri href
  instance method timestamp status statuscode id`);
/** A path may begin with the part of the request. */
export const PARTS = {
  body: 'body payload',
  query: 'query querystring',
  uri: 'path params',
  headers: 'header headers',
};
/** These occur in sentences about anything, so they name an input only with a sign. */
export const COMMON_WORDS = wordList(`type name message code value error status title detail details data field key
  format request body query path input content string number object array list length size date time text url id
  parameter property item items user file resource method version range order key table column index reason from to in
  on at by for of is a an the not no or and be must valid required default limit min max pattern schema`);
/** Nouns that announce a name, as in `field Level`. */
export const INPUT_NOUNS = 'field|property|parameter|param|key|column|attribute|argument|header|member|element';
/** Not names, though they stand where a name would. */
export const NO_NAMES = wordList(`this that it field value property parameter key column attribute argument header body
  input is are was the a an in for of or and required missing authentication authorization login payment data request
  payload content one which null object string something values fields parameters properties`);

/** JSON Schema's formats, by what sentences call them. The first that fits holds. */
export const FORMATS: readonly (readonly [string, RegExp])[] = [
  ['email', /\be-?mail\b/i],
  ['uuid', /\b[ug]uid/i],
  ['date-time', /\bdate[- ]?time|\btimestamp|\biso ?(8601|format)|\brfc ?3339/i],
  ['date', /\bdate\b/i],
  ['time', /\btime\b/i],
  ['uri', /\bur[il]\b/i],
  ['ipv4', /\bip(v4| address)\b/i],
  ['ipv6', /\bipv6\b/i],
  ['hostname', /\bhost ?name\b/i],
];

/** By the word for it. */
export const TYPES = [
  ['array', /^(array|list)/i],
  ['integer', /^(int|bigint|smallint|whole)/i],
  ['number', /^(num|float|decimal|double)/i],
  ['boolean', /^bool/i],
  ['object', /^(object|dict)/i],
  ['string', /^str/i],
] as const;

/** Each: a fault, and its phrases. The first that fits holds. */
export const FAULTS = [
  [
    'invalid',
    anyOf('required (pattern|format)', 'valid \\w+ is required', '(unique|duplicate) (items|elements|value)'),
  ],
  ['taken', anyOf('unique', 'duplicate', 'already (been )?(exists?|taken|in use|used|registered)', 'is taken')],
  [
    'unwanted',
    anyOf(
      'should not exist|additional propert(y|ies)|extra (input|field)s?|read.?only|column .{1,140} does not exist',
      '(it|is|are) not (allowed|permitted)(?! to be)|unpermitted',
      `(unknown|unrecogni[sz]ed|unexpected|no such|has no) (${INPUT_NOUNS}|properties)s?`,
    ),
  ],
  ['dangling', anyOf('foreign key', "(does not|doesn't|must) exist", 'not found', 'no such', 'not present in')],
  [
    'missing',
    anyOf(
      'required|requires|missing|mandatory|blank|not.null|(be|is) (null|empty)|received undefined|expected in',
      '(be|not) (provided|present|specified|defined)|at least one of',
      `must (contain|have|include) (an? |the )?(${INPUT_NOUNS})`,
    ),
  ],
] as const;

/** Each: the end that it sets, whether that end is left out, and its words. The first that fits a number holds. */
export const COMPARISONS = [
  ['min', false, before('at least|>=|(greater|more|longer) than or equal to|minimum( \\w+)?( is| of)?|between')],
  ['min', false, before('(not?|n.t) (be |have )?(less|fewer|shorter) than')],
  ['max', false, before('at most|<=|(less|shorter) than or equal to|maximum( \\w+)?( is| of)?|between \\S+ and')],
  ['max', false, before('(not?|n.t) (be |have )?(more|greater|longer) than|exceeds?|up to|varying')],
  ['min', true, before('(greater|more|longer) than|>')],
  ['max', true, before('(less|fewer|shorter) than|<')],
] as const;

/** The characters that "only letters and digits" and the like allow. */
export const CHARACTERS: readonly (readonly [string, RegExp])[] = [
  ['a-z', /lower.?case/i],
  ['A-Z', /upper.?case/i],
  ['a-zA-Z', /(?<!case )letters|alpha/i],
  ['0-9', /digits|numbers|numeric/i],
  ['_', /underscore/i],
  ['-', /hyphen|dash/i],
];
