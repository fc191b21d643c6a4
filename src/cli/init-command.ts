import { initialise, type InitResult } from './init/init.js';
import { printable } from '../base/text/printable.js';
import { surroundings } from '../environment/host/surroundings.js';
import { stdout } from './terminal.js';

function nextSteps({ mule, variables }: InitResult): string[] {
  const exports = variables.map(
    (name) => `${name}=${name === 'STAGING_URL' ? `https://staging.example.com${mule?.path ?? ''}` : '...'}`,
  );
  return [
    '',
    'Next:',
    '  npx raml-runner                   run the contract against the built-in mock',
    ...(mule
      ? [`  npx raml-runner --env local       run it against the Mule application at ${mule.origin}${mule.path ?? ''}`]
      : []),
    `  export ${exports.join(' ')}`,
    '  npx raml-runner plan --env dev    see what would be sent there, and which writes are held',
    '  npx raml-runner --env dev         send it',
  ];
}

export function init(file: string | undefined): Promise<number> {
  const result = initialise(surroundings().cwd, file);
  const { written, kept, contracts, others } = result;
  const lines = [
    ...written.map((name) => `wrote ${name}`),
    ...kept.map((name) => `kept ${name}, which already exists`),
    ...(contracts.length === 1 ? [`the contract is ${contracts[0]}`] : []),
    ...(contracts.length > 1
      ? ['the contracts are', ...contracts.map((name) => `  ${name}`), 'name one on the command line to run it alone']
      : []),
    ...(others.length > 0
      ? [`also found ${others.join(', ')}; add to "main" in the config those that are in use`]
      : []),
    ...(result.mule?.isGuess
      ? [`the port or the path of APIkit's listener could not be read; check the url of "local" in the config`]
      : []),
    ...(written.length > 0 ? nextSteps(result) : []),
  ];
  stdout().write(lines.map((line) => `${printable(line)}\n`).join(''));
  return Promise.resolve(0);
}
