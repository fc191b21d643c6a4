// Serves the documentation page with its forms, and sends the requests that are made there.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { cached } from '../../../base/data/cache.js';
import { MOCK_ENVIRONMENT, selectTarget, type Variables } from '../../../environment/config/target.js';
import type { Contract, Operation } from '../../../contract/model/contract.js';
import { messageOf, SetupError } from '../../../base/data/problem.js';
import { describeContracts, type Documentation } from '../describe.js';
import { renderPage } from '../html/page.js';
import { flattenResources } from '../manual.js';
import { createResponse, problem, type MockResponse } from '../../../mock/messages.js';
import type { MockServer } from '../../../mock/server.js';
import type { LoadedMock } from '../../../mock/loaded-mock.js';
import type { Draft } from './draft.js';
import { formFor } from './forms.js';
import { Forwarder } from './forwarder.js';
import { isLoopbackAddress, isLoopbackHost, refuseOtherPages } from './guards.js';
import { CONSOLE_PATH, type ConsoleSettings, type Submission } from './protocol.js';
import { Refusal } from './refusal.js';
import { stepDraft } from './steps.js';
import { readSubmission } from './submission.js';

const PROTECTIONS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

const json = (value: object): MockResponse =>
  createResponse(200, { 'Content-Type': 'application/json' }, Buffer.from(JSON.stringify(value)));

/** What holds until the mock reloads. */
interface Edition {
  readonly loaded: LoadedMock;
  readonly documentation: Documentation;
  readonly forwarders: Map<string, Forwarder>;
  /** By their settings. */
  readonly pages: Map<string, Buffer>;
}

export class Console {
  private latest?: Edition;
  private readonly isBoundToLoopback: boolean;

  constructor(
    private readonly server: MockServer,
    private readonly variables: Variables,
  ) {
    this.isBoundToLoopback = isLoopbackAddress(server.address.address);
  }

  async handle(req: IncomingMessage, res: ServerResponse, bytes: Buffer): Promise<void> {
    const { status, headers, body } = await this.answer(req, bytes).catch((error: unknown) =>
      problem(error instanceof Refusal ? error.status : error instanceof SetupError ? 400 : 500, messageOf(error)),
    );
    res.writeHead(status, { ...headers, ...PROTECTIONS }).end(body);
  }

  private async answer({ method, url = '', headers }: IncomingMessage, bytes: Buffer): Promise<MockResponse> {
    const { pathname, searchParams } = new URL(url, 'http://localhost');
    const route = `${method === 'HEAD' ? 'GET' : method} ${pathname.slice(CONSOLE_PATH.length) || '/'}`;
    if (route === 'GET /') {
      return createResponse(200, { 'Content-Type': 'text/html; charset=utf-8' }, this.page(headers.host));
    }
    if (route === 'GET /form') {
      return json(formFor(this.operationAt(searchParams.get('method')), searchParams.get('example') ?? undefined));
    }
    if (route !== 'POST /send') throw new Refusal(`the console has no ${method} ${pathname}`, 404);
    refuseOtherPages(headers, this.isBoundToLoopback);
    const submission = readSubmission(bytes);
    return json(await this.forwarderTo(submission.target).send(this.draftOf(submission)));
  }

  private get edition(): Edition {
    const { loaded } = this.server;
    if (this.latest?.loaded === loaded) return this.latest;
    for (const forwarder of this.latest?.forwarders.values() ?? []) forwarder.close();
    return (this.latest = {
      loaded,
      documentation: describeContracts(loaded.contracts),
      forwarders: new Map(),
      pages: new Map(),
    });
  }

  private page(host: string | undefined): Buffer {
    const { loaded, documentation, pages } = this.edition;
    const names =
      this.isBoundToLoopback && isLoopbackHost(host) ? Object.keys(loaded.project.settings.runner ?? {}) : [];
    const settings = JSON.stringify({ targets: [...new Set([MOCK_ENVIRONMENT, ...names])] } satisfies ConsoleSettings);
    return cached(pages, settings, () => Buffer.from(renderPage(documentation, { asset: 'console', settings })));
  }

  private operationAt(anchor: string | null): Operation {
    const resources = this.edition.documentation.manuals.flatMap((manual) => flattenResources(manual.resources));
    const found = resources.flatMap(({ methods }) => methods).find((article) => article.anchor === anchor);
    if (!found) throw new Refusal('the contract declares no such method; if it has changed, reload the page', 404);
    return found.operation;
  }

  private contractOf(guide: string): Contract {
    const { loaded, documentation } = this.edition;
    const found =
      loaded.contracts[documentation.manuals.findIndex(({ guides }) => guides.some(({ anchor }) => anchor === guide))];
    if (!found) throw new Refusal('the contract has no such guide; if it has changed, reload the page', 404);
    return found;
  }

  private draftOf(submission: Submission): Draft {
    return 'guide' in submission
      ? stepDraft(submission, this.contractOf(submission.guide), this.edition.loaded.responder)
      : { ...submission, operation: this.operationAt(submission.method) };
  }

  private forwarderTo(name: string): Forwarder {
    const { loaded, forwarders } = this.edition;
    const { variables, isBoundToLoopback } = this;
    if (!isBoundToLoopback && name !== MOCK_ENVIRONMENT) {
      throw new Refusal(
        'the console reaches environments only while the mock listens on loopback; leave out --host',
        403,
      );
    }
    return cached(forwarders, name, () => {
      // Others on the network get the mock as they could reach it anyway, with nothing from the config.
      const project = isBoundToLoopback ? loaded.project : { ...loaded.project, settings: {} };
      const target = selectTarget(project, { env: name }, variables);
      const origin =
        target.address?.origin ?? this.server.url.replace('//0.0.0.0', '//127.0.0.1').replace('//[::]', '//[::1]');
      return new Forwarder({ contracts: loaded.contracts, target, origin, variables });
    });
  }
}
