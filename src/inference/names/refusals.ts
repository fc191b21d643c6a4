// The words in which servers refuse a request.
import { wordList } from './words.js';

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
  payload content one which null object string`);

/** JSON Schema's formats, by what sentences call them. The first that fits holds. */
export const FORMATS: readonly (readonly [string, RegExp])[] = [
  ['email', /\be-?mail\b/i],
  ['uuid', /\b[ug]uid/i],
  ['date-time', /\bdate[- ]?time|\btimestamp|\biso ?8601|\brfc ?3339/i],
  ['date', /\bdate\b/i],
  ['time', /\btime\b/i],
  ['uri', /\bur[il]\b/i],
  ['ipv4', /\bip(v4)?\b/i],
  ['ipv6', /\bipv6\b/i],
  ['hostname', /\bhost ?name\b/i],
];

export const TYPES = [
  ['array', /^(array|list)/i],
  ['integer', /^(int|bigint|smallint|whole)/i],
  ['number', /^(num|float|decimal|double)/i],
  ['boolean', /^bool/i],
  ['object', /^(object|dict)/i],
  ['string', /^str/i],
] as const;

/** The first that fits holds. */
export const FAULTS = [
  [
    'taken',
    /\bunique\b(?! items)|duplicate(?! items| value)|already (been )?(exists?|taken|in use|used|registered)|is taken/i,
  ],
  [
    'unwanted',
    /should not exist|additional propert|\bextra (input|field)|read.?only|(is|are) not (allowed|permitted)(?! to be)|(unknown|unrecogni[sz]ed|unexpected|no such|has no) (field|key|propert|column|param|argument|attribute)|column .{1,140} does not exist/i,
  ],
  ['dangling', /foreign key|(does not|doesn't|must) exist|not found|no such|not present in/i],
  [
    'missing',
    /(?<!valid \w{1,12} is )required|missing|mandatory|\bblank|not.null|(be|is) (null|empty)|(be|not) (provided|present|specified|defined)|received undefined|must (contain|have|include) (the )?(field|property|key)/i,
  ],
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
