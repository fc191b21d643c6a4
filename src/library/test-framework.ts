// One face for Mocha, Jest, Vitest and node:test.
import { SetupError } from '../base/data/problem.js';
import { globalScope } from '../environment/host/surroundings.js';
import type { Variables } from '../environment/config/variables.js';
import { requireLibrary } from '../base/system/libraries.js';

type Register = (...parameters: never[]) => unknown;

/** The module `vitest`, `node:test` or `@jest/globals` fits as it is. */
export interface TestFunctions {
  readonly describe: Register;
  readonly it: Register;
  readonly before?: Register;
  readonly after?: Register;
  readonly beforeAll?: Register;
  readonly afterAll?: Register;
}

interface Context {
  timeout?: (ms: number) => void;
  skip?: (reason?: string) => void;
}

type Call = (...parameters: unknown[]) => unknown;
type Work = () => Promise<void>;

export interface TestFramework {
  describe(title: string, register: () => void): void;
  before(work: Work): void;
  after(work: Work): void;
  /** `work` gives a reason where the test turns out to be a skip. `isSkip` is for one that is known to be. */
  it(title: string, work: () => Promise<string | undefined>, isSkip?: boolean): void;
}

/** Each request and hook has a limit of its own. This is the longest that setTimeout takes. */
const NO_LIMIT_MS = 2 ** 31 - 1;

function findFunctions({ VITEST, JEST_WORKER_ID }: Variables): TestFunctions {
  const globals = globalScope() as Partial<TestFunctions>;
  if (globals.describe && globals.it) return globals as TestFunctions;
  if (VITEST === undefined && JEST_WORKER_ID === undefined) return requireLibrary('node:test') as TestFunctions;
  const module = VITEST === undefined ? '@jest/globals' : 'vitest';
  throw new SetupError(
    `describeContract() finds no global describe; write import * as framework from '${module}' and describeContract({ framework })`,
  );
}

export function testFramework(given: TestFunctions | undefined, variables: Variables): TestFramework {
  const functions = given ?? findFunctions(variables);
  const [describe, it] = [functions.describe as Call, functions.it as Call & { skip: Call }];
  // Jest and Vitest take a time limit as a last argument, Mocha from its context, and node:test has none.
  const limit = 'beforeAll' in functions ? [NO_LIMIT_MS] : [];
  const [before, after] = (
    limit.length > 0 ? [functions.beforeAll, functions.afterAll] : [functions.before, functions.after]
  ) as Call[];
  // Jest cannot skip a test that has begun, and tells itself from Vitest by having no `it.skipIf`.
  const skipsOnlyAhead = limit.length > 0 && !('skipIf' in it);
  return {
    describe: (title, register) =>
      void describe(title, function (this: Context | undefined) {
        if (limit.length === 0) this?.timeout?.(0);
        register();
      }),
    before: (work) => void before!(work, ...limit),
    after: (work) => void after!(work, ...limit),
    it(title, work, isSkip) {
      // A named parameter would be taken for a `done` callback.
      async function body(this: Context | undefined, ...[context = this]: [Context?]): Promise<void> {
        const reason = await work();
        if (reason === undefined) return;
        if (skipsOnlyAhead) console.warn(`not checked: ${title}: ${reason}`);
        else context?.skip?.(reason);
      }
      (isSkip && skipsOnlyAhead ? it.skip : it)(title, body, ...limit);
    },
  };
}
