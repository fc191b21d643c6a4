import os from 'node:os';
import path from 'node:path';
import type { Variables } from '../config/variables.js';

/** Where one run leaves word for the next, outside the user's source tree. The second serves where the first cannot. */
export function stateFolders({ XDG_STATE_HOME, LOCALAPPDATA }: Variables): string[] {
  const state = XDG_STATE_HOME || LOCALAPPDATA || path.join(os.homedir(), '.local', 'state');
  return [path.join(state, 'raml-runner'), path.join(os.tmpdir(), `raml-runner-${path.basename(os.homedir())}`)];
}
