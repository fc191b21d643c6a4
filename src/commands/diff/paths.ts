// A fixed path and a template may serve the same requests: `/a/x` and `/a/y` are `/a/{id}` with an enum of two.
import { checkUri } from '../../contract/check/request.js';
import type { Operation } from '../../contract/model/contract.js';
import { fillTemplate, percentEncode, templateParameters } from '../../contract/model/path-template.js';
import { Router } from '../../mock/router.js';
import { lazy } from '../../base/system/libraries.js';
import { toText } from '../../contract/wire/parameters.js';

const MOST_PATHS = 50;
/** Stands for any value, and is no fixed segment of any path. */
const ANY = '\0';

/** One for each choice of the entries of its enums. */
function pathsOf({ basePath, template, uriParameters }: Operation): string[] {
  return templateParameters(basePath + template).reduce(
    (paths, name) => {
      const entries = uriParameters.find((each) => each.name === name)?.shape.enum;
      const texts =
        entries && entries.length * paths.length <= MOST_PATHS
          ? entries.map((entry) => percentEncode(toText(entry)))
          : [ANY];
      const filled = (path: string, text: string): string =>
        fillTemplate(path, (each) => (each === name ? text : `{${each}}`));
      return paths.flatMap((path) => texts.map((text) => filled(path, text)));
    },
    [basePath + template],
  );
}

/** Gives, for an operation of another contract, those of `operations` that take all of its paths; none where one is lost. */
export function takersAmong(operations: readonly Operation[]): (other: Operation) => Operation[] {
  const router = lazy(() => new Router(operations));
  return (other) => {
    const takers = pathsOf(other).map(
      (path) =>
        router()
          .match(path)
          .find(({ operation, uri }) => {
            const isSamePath =
              operation.template.endsWith('/') === other.template.endsWith('/') && !operation.template.includes('?');
            const fixed = new Map([...uri].filter(([, text]) => !text.includes(ANY)));
            return operation.method === other.method && isSamePath && checkUri(operation, fixed).length === 0;
          })?.operation,
    );
    return takers.every((taker) => taker !== undefined) ? [...new Set(takers)] : [];
  };
}
