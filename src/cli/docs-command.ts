import { SetupError } from '../contract/problem.js';

export function docs(): Promise<number> {
  return Promise.reject(new SetupError('the docs command is not available in this build'));
}
