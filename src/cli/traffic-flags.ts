// What `check` and `proxy` read alike from their command lines.
import { surroundings, type Surroundings } from '../environment/host/surroundings.js';

export type TrafficFlags<Options> = Omit<Options, 'cwd' | 'variables' | 'file'> & {
  readonly reporter?: string[];
  readonly contract?: string;
};

/** The other commands take their contract as the first word, so a RAML file there is taken as that too. */
export function readTrafficFlags<Flags extends { readonly contract?: string }>(
  words: readonly string[],
  flags: Flags,
): [words: readonly string[], options: Flags & Surroundings & { file?: string }] {
  const isContract = flags.contract === undefined && /\.raml$/i.test(words[0] ?? '');
  return [
    words.slice(Number(isContract)),
    { ...flags, ...surroundings(), file: isContract ? words[0] : flags.contract },
  ];
}
