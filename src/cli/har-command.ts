import { SetupError } from '../contract/problem.js';

export function har(): Promise<number> {
  return Promise.reject(new SetupError('the har command is not available in this build'));
}
