// Module hooks that answer an import from dist/ with the TypeScript file that it would be built from.
import fs from 'node:fs';
import { transform } from 'esbuild';

const [BUILT, SOURCE] = ['dist', 'src'].map((folder) => new URL(`../../${folder}/`, import.meta.url).href);

export function resolve(specifier, context, next) {
  const url = specifier.startsWith('.') ? new URL(specifier, context.parentURL).href.replace(BUILT, SOURCE) : specifier;
  if (!url.startsWith(SOURCE)) return next(specifier, context);
  return { url: url.replace(/\.js$/, '.ts'), shortCircuit: true };
}

export async function load(url, context, next) {
  if (!url.startsWith(SOURCE)) return next(url, context);
  const { code } = await transform(fs.readFileSync(new URL(url), 'utf8'), {
    loader: 'ts',
    target: 'node20',
    sourcefile: url,
    sourcemap: 'inline',
    sourcesContent: false,
  });
  return { format: 'module', source: code, shortCircuit: true };
}
