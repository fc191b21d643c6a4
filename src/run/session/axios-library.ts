import { createRequire } from 'node:module';
import type { AxiosStatic } from 'axios';
import { packageFile } from '../../base/package-file.js';
import { requireLibrary } from '../../base/system/libraries.js';

/** With its own HTTP adapter. */
export const wholeAxios = (): AxiosStatic => requireLibrary('axios') as AxiosStatic;

/**
 * axios without its adapters, as the build bundles it, loads in a tenth of the time. Where a hook has loaded the whole
 * already, that serves, so that its `instanceof` holds.
 */
export function leanAxios(): AxiosStatic {
  const require = createRequire(packageFile('dist/bundle/'));
  const isLoaded = Object.keys(require.cache ?? {}).some((file) => file.endsWith('axios.cjs'));
  return isLoaded ? wholeAxios() : (require('./axios-core.cjs') as { default: AxiosStatic }).default;
}
