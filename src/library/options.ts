import path from 'node:path';
import { surroundings, type Surroundings } from '../environment/host/surroundings.js';

/** Options as the library takes them: the working folder and the environment variables default to the process's. */
export type WithDefaults<Options> = Omit<
  Options,
  keyof Surroundings | 'strayErrors' | 'abandonSignal' | 'isUnderTest'
> &
  Partial<Surroundings>;

export function withSurroundings<Options extends Partial<Surroundings>>(options: Options): Options & Surroundings {
  const { cwd, variables } = surroundings();
  return {
    ...options,
    cwd: path.resolve(cwd, options.cwd ?? '.'),
    variables: options.variables ?? variables,
    isUnderTest: true,
  };
}
