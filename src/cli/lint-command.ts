import { SetupError } from '../contract/problem.js';

export function lint(): Promise<number> {
  return Promise.reject(new SetupError('the lint command is not available in this build'));
}
