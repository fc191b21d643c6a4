import type { ChalkInstance } from 'chalk';
import { requireLibrary } from '../../base/system/libraries.js';

export type Palette = Record<'red' | 'green' | 'yellow' | 'cyan' | 'dim' | 'bold', (text: string) => string>;

const plain = (text: string): string => text;

/** chalk loads only where there is colour to show. */
export function paletteFor(hasColor: boolean): Palette {
  if (!hasColor) return { red: plain, green: plain, yellow: plain, cyan: plain, dim: plain, bold: plain };
  const { Chalk } = requireLibrary('chalk') as { Chalk: new (options: { level: 1 }) => ChalkInstance };
  return new Chalk({ level: 1 });
}
