// The names in recorded traffic, where no contract says what a path or a header is for.
import { wordList } from './words.js';

/** Such a segment belongs to the base path. */
export const isBaseSegment = (segment: string): boolean => /^(api|rest|v\d+[\w.]*|\d+\.\d+)$/i.test(segment);

/** `utf-8` and `step-2` only look like ids. */
export const isNumberedWord = (segment: string): boolean => /^(utf|sha|iso|ipv|top|step)[-_]/i.test(segment);

export const isAssetJsonPath = (path: string): boolean =>
  /\.map$|\/manifest\.json$|\/(assets|static|locales|i18n|_next|_nuxt)\/.*\.json$/i.test(path);

/** Its answer may be a bare token. */
export const issuesTokens = (path: string): boolean =>
  /\/(log[-_]?in|sign[-_]?in|sessions?|tokens?|auth|authenticate)(\.json)?\/?$/i.test(path);

/** As in `/reset-password/3f9a…`. */
export const precedesToken = (segment: string): boolean => /reset|verif|confirm|activat|invit|session/i.test(segment);

/** Under such a name even an ordinary word is a secret. */
export const mayHoldPlainSecret = (name: string): boolean => /pass|pwd?|secret|token|api/i.test(name);

/** The properties that say what the `value` beside them is. */
export const VALUE_LABELS = wordList('name key field type');

/** A header that an API may well ask for. */
export const isApiHeader = (name: string): boolean => /^x-|version$|tenant/i.test(name);

/** A header that a browser, a gateway or a tracer adds, or that is new for each request. */
export const isTransportHeader = (name: string): boolean =>
  /^(cookie|proxy-.*|sec-.*)$|^x-(forwarded|b3|amzn|datadog|newrelic|client-data|real-ip|moz)/i.test(name) ||
  /trace|(request|correlation)-?id|idempotency/i.test(name);
