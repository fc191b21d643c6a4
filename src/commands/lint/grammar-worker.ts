// Runs raml-1-parser on a thread of its own, over texts that were already read: it opens no file and no URL.
import path from 'node:path';
import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../base/data/problem.js';
import { requireLibrary } from '../../base/system/libraries.js';

export interface GrammarJob {
  readonly rootFile: string;
  /** By absolute path or URL. */
  readonly texts: ReadonlyMap<string, string>;
}

export interface ParserFinding {
  readonly code: string;
  readonly message: string;
  /** A URL, or a path from the root file's folder. */
  readonly path: string;
  /** Counted from 0. */
  readonly range?: { readonly start?: { readonly line: number; readonly column: number } | null };
  readonly isWarning?: boolean;
}

export type GrammarOutcome = { readonly findings: ParserFinding[] } | { readonly failure: string };

// The package's own declarations do not compile under this project's settings.
interface Parser {
  loadRAMLSync(file: string, extensions: string[], options: object): { errors(): ParserFinding[] };
}

const parser = requireLibrary('raml-1-parser') as Parser;

function check({ rootFile, texts }: GrammarJob): GrammarOutcome {
  const fsResolver = { content: (file: string) => texts.get(path.resolve(file)) ?? null };
  const httpResolver = {
    getResource: (url: string) => (texts.has(url) ? { content: texts.get(url) } : { errorMessage: 'not fetched' }),
  };
  try {
    const findings = parser.loadRAMLSync(rootFile, [], { fsResolver, httpResolver }).errors();
    return {
      findings: findings.map(({ code, message, path, range, isWarning }) => ({
        code: String(code),
        message,
        path,
        range,
        isWarning,
      })),
    };
  } catch (error) {
    return { failure: messageOf(error) };
  }
}

parentPort?.on('message', (job: GrammarJob) => parentPort?.postMessage(check(job)));
