import { initialise } from '../init/init.js';
import { printable } from '../text/printable.js';
import { surroundings } from '../host/surroundings.js';
import { stdout } from './terminal.js';

const NEXT_STEPS = `
Next:
  npx raml-runner                   run the contract against the built-in mock
  export STAGING_URL=https://staging.example.com
  npx raml-runner plan --env dev    see what would be sent there, and which writes are held
  npx raml-runner --env dev         send it
`;

export function init(file: string | undefined): Promise<number> {
  const { written, kept, contracts } = initialise(surroundings().cwd, file);
  const [chosen, ...others] = contracts;
  const lines = [
    ...written.map((name) => `wrote ${name}`),
    ...kept.map((name) => `kept ${name}, which already exists`),
    ...(chosen === undefined ? [] : [`the contract is ${chosen}`]),
    ...(others.length > 0
      ? [`also found ${others.slice(0, 10).join(', ')}; "main" in the config may list several`]
      : []),
  ];
  stdout().write(lines.map((line) => `${printable(line)}\n`).join('') + NEXT_STEPS);
  return Promise.resolve(0);
}
