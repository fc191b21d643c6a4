// Every command and flag, declared once. Each command's code loads only when it runs.
import { Command } from 'commander';
import { packageVersion } from '../base/package-file.js';
import { overviewOf } from './help.js';
import { byteSize, commaSeparated, decimal, oneOf, repeated, shard, wholeNumber } from './parsers.js';

/** A command gets its arguments, then its flags, and gives the exit code. */
type Action = (...parameters: never[]) => Promise<number> | number;

function withConfig(command: Command): Command {
  return command
    .option('--config <file>', 'a config in place of the nearest .raml-config.json')
    .option('--allow-remote', 'fetch includes that are URLs');
}

function withContract(command: Command): Command {
  return withConfig(command).argument(
    '[file]',
    'the contract: a file, a folder or a zip; by default the one that .raml-config.json names',
  );
}

function withPlanning(command: Command): Command {
  return withContract(command)
    .optionsGroup('Target:')
    .option('-e, --env <name>', 'an environment of the config, or "mock"; by default NODE_ENV')
    .option('--url <url>', 'the target; a path in it replaces that of baseUri')
    .option('--base-path <path>', 'in place of the path of baseUri; / for a server at the root')
    .option('-H, --header <"name: value">', 'send a header with every request; repeatable', repeated)
    .optionsGroup('Cases:')
    .option('-g, --grep <text>', 'only cases whose id contains the text, with what they need; repeatable', repeated)
    .option('--case <id>', 'only the case with this whole id, with what it needs; repeatable', repeated)
    .option('--exclude <text>', 'never send cases whose id contains the text; * is any text; repeatable', repeated)
    .option(
      '--method <methods>',
      'only these methods, with what they need; comma-separated or repeated',
      commaSeparated,
    )
    .option(
      '--writes <own|all>',
      'own changes only what the run creates (default: all, after a notice)',
      oneOf('own', 'all'),
    )
    .option('--read-only', 'send only reads, and the (runner) calls that log in or create')
    .option('--probe', 'add invalid, boundary, credential and deletion probes')
    .option('--shard <i/n>', 'one share of the plan, with the logins', shard)
    .option('--seed <number>', 'the seed of generated values (default: 1)', wholeNumber(0, Number.MAX_SAFE_INTEGER))
    .optionsGroup('Output:')
    .option('--show-secrets', 'do not mask secrets; for local use');
}

function withTls(command: Command): Command {
  return command
    .option('--ca <file>', 'further certificate authorities, as PEM')
    .option('--cert <file>', 'a client certificate, as PEM')
    .option('--key <file>', 'the key of the client certificate, as PEM')
    .option('-k, --insecure', 'accept any server certificate');
}

function withVerdicts(command: Command, strict: string): Command {
  return command
    .option('--strict', strict)
    .option('--baseline <file>', 'known failures, which do not fail the run')
    .option('--update-baseline', "write this run's failures to the baseline")
    .option('--min-coverage <percent>', 'fail where fewer of the operations were exercised', decimal(0, 100))
    .option('--fail-on-skip', 'fail where a case was skipped');
}

function testCommand(command: Command): Command {
  withPlanning(command.description('run the contract against a target (the default command)'))
    .option('-r, --reporter <name[=file]>', 'pretty, tap, junit, json, html or github; repeatable', repeated)
    .option('-v, --verbose', 'show every request and response, masked; in the JSON and HTML reports too')
    .optionsGroup('While you work:')
    .option('--last-failed', 'only the cases that failed against this target when they last ran')
    .option('--watch', 'run again whenever the contract, the config or a hook changes')
    .optionsGroup('Gate:');
  withVerdicts(command, 'fail on drift from an example, and on undeclared properties')
    .option('--bail', 'stop at the first case that fails or errors')
    .optionsGroup('Network:')
    .option('-c, --concurrency <number>', 'requests in flight at once (default: 8)', wholeNumber(1))
    .option('--timeout <ms>', 'the limit for one whole request or one hook (default: 10000)', wholeNumber(1))
    .option('--max-body <size>', 'the limit for a response body, unpacked (default: 50MiB)', byteSize)
    .option('--wait-for <seconds>', 'wait this long for the target to answer', decimal(0, 86_400))
    .option('--retries <number>', 'repeat idempotent requests after a connection fault', wholeNumber(0, 100))
    .option('--rate <number>', 'requests a second', decimal(0.001, 1_000_000));
  return withTls(command);
}

function withTraffic(command: Command): Command {
  withConfig(command)
    .option('--contract <file>', 'by default the one that .raml-config.json names')
    .option('--base-path <path>', 'in place of the path of baseUri; / for a server at the root')
    .option('-r, --reporter <name[=file]>', 'pretty, tap, junit, json, html or github; repeatable', repeated)
    .option('-v, --verbose', 'show one exchange of every case, masked')
    .option('--show-secrets', 'do not mask secrets; for local use');
  return withVerdicts(command, 'fail on undocumented endpoints, undeclared properties and drift from an example');
}

function checkCommand(command: Command): Command {
  return withTraffic(
    command
      .description('judge HAR recordings against the contract')
      .argument('<recordings...>', '.har files from a browser, Playwright or a proxy')
      .option('-e, --env <name>', "only the calls to this environment's URL")
      .option('--url <url>', 'only the calls to this host; a path in it replaces that of baseUri'),
  );
}

function proxyCommand(command: Command): Command {
  command
    .description('forward traffic to the target, and judge it against the contract')
    .usage('[options] [-- command...]')
    .argument('[command...]', 'gets RAML_PROXY_URL; with none, the proxy serves until Ctrl-C')
    .option('-e, --env <name>', 'an environment of the config, or "mock"; by default NODE_ENV')
    .option('--url <url>', 'the target; a path in it replaces that of baseUri')
    .option('-p, --port <number>', 'by default a free one', wholeNumber(0, 65_535));
  return withTls(
    withTraffic(command).option(
      '--max-body <size>',
      'larger bodies are forwarded and not checked (default: 50MiB)',
      byteSize,
    ),
  );
}

function mockCommand(command: Command): Command {
  return withContract(command.description('serve the contract as a mock server (also: raml-mocker)'))
    .option(
      '-p, --port <number>',
      'by default the port of the config, else 3000; 0 takes a free one',
      wholeNumber(0, 65_535),
    )
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .option('--stateful', 'remember what is created, changed and deleted; POST /__reset starts again')
    .option('--delay <ms>', 'wait before each answer', wholeNumber(0))
    .option('--require-auth', 'answer 401 to a secured method with no credentials')
    .option('--no-validate', 'accept requests that break the contract')
    .option(
      '--cors <origins>',
      'origins to allow besides local ones, or "*"; comma-separated or repeated',
      commaSeparated,
    )
    .option('--no-watch', 'do not reload when files change')
    .option('-q, --quiet', 'do not log requests');
}

function diffCommand(command: Command): Command {
  return withConfig(command.description('find the changes to a contract that break its clients'))
    .argument('<old>', 'a contract, a git revision such as origin/main, or REVISION:path')
    .argument('[new]', 'the same; by default the contract that .raml-config.json names')
    .option('-r, --reporter <name[=file]>', 'pretty, markdown, junit, github or json; repeatable', repeated)
    .option(
      '--fail-on <breaking|warning>',
      'the lowest level that fails (default: breaking)',
      oneOf('breaking', 'warning'),
    )
    .option('--baseline <file>', 'accepted changes, which do not fail')
    .option('--update-baseline', 'accept the changes that are found');
}

export function createProgram(onExit: (code: number) => void): Command {
  const program = new Command('raml-runner')
    .description('Contract tests, a mock server and documentation for RAML 0.8 and 1.0 APIs.')
    .version(packageVersion(), '-V, --version', 'print the version')

    .exitOverride();
  const add = (command: Command, load: () => Promise<Action>): void => {
    command.action(async (...parameters: unknown[]) => onExit(await (await load())(...(parameters as never[]))));
  };

  const test = testCommand(program.command('test', { isDefault: true }));
  program.addHelpText('after', () => overviewOf(test));
  add(test, async () => (await import('./test-command.js')).test);
  add(
    withPlanning(
      program
        .command('plan')
        .description('list the cases in order, with the effect of each and the source of its values; sends nothing'),
    ).option('--json', 'print JSON'),
    async () => (await import('./plan-command.js')).plan,
  );
  add(diffCommand(program.command('diff')), async () => (await import('./diff-command.js')).diff);
  add(checkCommand(program.command('check')), async () => (await import('./check-command.js')).check);
  add(proxyCommand(program.command('proxy')), async () => (await import('./proxy-command.js')).proxy);
  add(mockCommand(program.command('mock')), async () => (await import('./mock-command.js')).mock);
  add(
    withConfig(program.command('lint').description('check contracts themselves'))
      .argument('[files...]', 'by default those that .raml-config.json names')
      .option('--strict', 'make every departure from the specification an error')
      .option('--quick', "leave out raml-1-parser's grammar check, which is slow on large contracts")
      .option('--json', 'print JSON'),
    async () => (await import('./lint-command.js')).lint,
  );
  add(
    withContract(program.command('docs').description('write the documentation of the contract as one file'))
      .option('-o, --output <file>', 'an .html page or an .md file (default: api.html)')
      .option('--force', 'replace a file that raml-runner did not write'),
    async () => (await import('./docs-command.js')).docs,
  );
  add(
    program
      .command('har')
      .description('turn a HAR recording into a contract or a scenario test (also: har-convert)')
      .argument('[recording]', 'the .har file')
      .option('-f, --file <recording>', 'the .har file, as a flag')
      .option('-o, --output <file>', 'a .raml contract or a .spec.js scenario; by default the contract is printed')
      .option('--filter <text>', 'only requests whose URL contains the text (also: -filter)')
      .option('--force', 'replace an existing file'),
    async () => (await import('./har-command.js')).har,
  );
  add(
    program
      .command('init')
      .description('write a config for the contract here or, with none, a small working project')
      .argument('[file]', 'the contract; by default one is looked for below this folder'),
    async () => (await import('./init-command.js')).init,
  );
  add(
    withContract(program.command('scaffold').description("add the missing functions to the config's handlers module")),
    async () => (await import('./scaffold-command.js')).scaffold,
  );
  return program;
}
