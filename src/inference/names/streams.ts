// The names that speak of an answer which never ends.
import { endsIn, wordList } from './words.js';

const STREAM_SEGMENTS = wordList('events stream watch follow tail subscribe feed changes');
const STREAM_SWITCHES = wordList('watch follow stream streaming live continuous subscribe');

export const namesStream = (path: string): boolean => endsIn(path.replace(/(\/\{[^/]*\}|\/)+$/, ''), STREAM_SEGMENTS);

/** Such as `watch=true`. */
export const switchesStreamOn = (name: string, value: string): boolean =>
  endsIn(name, STREAM_SWITCHES) && !/^(false|0|no|off)$/i.test(value);
