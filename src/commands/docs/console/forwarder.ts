// Sends the console's requests to one target, with its credentials and cookies.
import type { Target, Variables } from '../../../environment/config/target.js';
import type { Contract } from '../../../contract/model/contract.js';
import { isSafeMethod } from '../../../contract/model/operation.js';
import { formatProblem, messageOf } from '../../../base/data/problem.js';
import { withQuery } from '../../../contract/wire/address.js';
import { curlLine } from '../../../results/curl.js';
import { TokenError } from '../../../run/session/oauth.js';
import { Session } from '../../../run/session/session.js';
import { headerKey } from '../../../contract/wire/http.js';
import { ConfiguredSecrets } from './configured-secrets.js';
import { compose, type Composed, type Draft } from './draft.js';
import { refuseEscapes, refuseRerouting } from './guards.js';
import type { Result } from './protocol.js';
import { Refusal } from './refusal.js';
import { resultOf } from './result.js';
import { judge } from './verdict.js';

export interface ForwarderOptions {
  readonly contracts: readonly Contract[];
  readonly target: Target;
  /** The target's, or that of the mock. */
  readonly origin: string;
  readonly variables: Variables;
}

export class Forwarder {
  private readonly secrets: ConfiguredSecrets;
  private readonly isMock: boolean;
  private session?: Session;

  constructor(private readonly options: ForwarderOptions) {
    this.secrets = new ConfiguredSecrets(options.target, options.contracts);
    this.isMock = options.target.address === undefined;
  }

  async send(draft: Draft): Promise<Result> {
    try {
      return await this.exchange(draft);
    } catch (error) {
      // A session remembers that it got no token, and the next Send should ask again.
      if (error instanceof TokenError) this.close();
      throw new Refusal(this.secrets.maskDocument(messageOf(error)), error instanceof Refusal ? error.status : 502);
    }
  }

  close(): void {
    this.session?.client.close();
    this.session = undefined;
  }

  private async exchange(draft: Draft): Promise<Result> {
    const { operation } = draft;
    const { target, origin } = this.options;
    const { secrets } = this;
    const [written, composed] = [compose(draft), compose(draft, target.values)];
    this.refuseUnsafe(draft, composed);
    const network = this.isMock ? { proxy: false as const } : target.network;
    const session = (this.session ??= new Session({ ...this.options, network, secrets }));
    const exchange = await session.sendForUser({ operation, ...composed });

    const { url, params, headers, data: body } = written.request;
    const path = session.basePathOf(operation, written.planned) + withQuery(url, Object.entries(params));
    const sent = exchange.request;
    const isMultipart = headers['Content-Type']?.startsWith('multipart/');
    const isAdded = ([name, value]: [string, string]): boolean =>
      !/^(user-agent|accept-encoding|content-type)$/i.test(name) && headers[headerKey(headers, name) ?? ''] !== value;
    const changed = [
      ...Object.entries(sent.headers)
        .filter(isAdded)
        .map(([name]) => name),
      ...(sent.path === path ? [] : ['values in the URL']),
      ...(body && sent.body && !isMultipart && !body.equals(sent.body) ? ['values in the body'] : []),
    ];
    const evidence = {
      response: exchange.response,
      judgement: await judge(operation, composed.planned.uri, exchange, this.isMock),
      curl: curlLine({ method: operation.method, url: origin + path, headers, body }),
      notes: changed.length > 0 ? [`Set by ${target.name}, and not shown here: ${changed.join(', ')}.`] : [],
    };
    return resultOf(evidence, secrets);
  }

  private refuseUnsafe({ operation }: Draft, { planned }: Composed): void {
    const { target } = this.options;
    const [fault] = operation.faults;
    if (fault) throw new Refusal(`the contract has a fault here, so nothing could be checked: ${formatProblem(fault)}`);
    const template = (target.address?.path === undefined ? operation.basePath : '') + operation.template;
    refuseEscapes(template, planned.uri, ({ isPinned }) => this.isMock || !isPinned);
    refuseRerouting(operation, planned);
    const madeUp = planned.uri.find(({ name, source }) => source === 'generated' && template.includes(`${name}}`));
    if (madeUp && !this.isMock && !isSafeMethod(operation.method)) {
      throw new Refusal(`the value of ${madeUp.name} is made up; enter a real one before writing to ${target.name}`);
    }
  }
}
