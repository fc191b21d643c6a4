// What went wrong in one case: the violations, both messages, the lines of the contract and the curl line.
import { STATUS_CODES } from 'node:http';
import { formatPosition } from '../../../base/data/position.js';
import type { BodyExcerpt, CaseResult, ReportedViolation } from '../../results.js';
import { countOf } from '../../../base/text/printable.js';
import { describeWarning } from '../wording.js';
import { html, type Content, type Markup } from './markup.js';
import type { SourceLines } from './source-lines.js';

const MOST_VIOLATIONS = 20;

/** The numbers tie a line to the list of violations. */
function codeLine(text: Content, violations: readonly number[] = [], lineNumber?: number): Markup {
  const gutter = lineNumber !== undefined && html`<i>${lineNumber}</i>`;
  if (violations.length === 0) return html`<span>${gutter}${text}</span>`;
  return html`<mark>${gutter}${text}${violations.map((index) => html`<b class="number">${index + 1}</b>`)}</mark>`;
}

function panel(title: Content, lines: Content, kind = ''): Markup {
  return html`<figure class="panel ${kind}">
    <figcaption>${title}</figcaption>
    <div class="code">${lines}</div>
  </figure>`;
}

export function commandPanel(title: string, command: string): Markup {
  return panel(html`${title} <button class="copy scripted" type="button">Copy</button>`, codeLine(command), 'curl');
}

function indexesOf(violations: readonly ReportedViolation[], test: (each: ReportedViolation) => boolean): number[] {
  return violations.flatMap((violation, index) => (test(violation) ? index : []));
}

function headerLines(headers: Readonly<Record<string, string>>, violations: readonly ReportedViolation[]): Markup[] {
  const isAbout = (header: string, { part, name }: ReportedViolation): boolean =>
    part === 'media-type' ? header === 'content-type' : part === 'header' && name?.toLowerCase() === header;
  return Object.entries(headers).map(([name, value]) =>
    codeLine(
      html`<em>${name}:</em> ${value}`,
      indexesOf(violations, (violation) => isAbout(name, violation)),
    ),
  );
}

function bodyLines(body: BodyExcerpt | undefined): Content {
  if (!body) return false;
  const lines = body.text.split(/\r?\n/).map((text, index) =>
    codeLine(
      text,
      body.marks.filter(({ line }) => line === index + 1).map(({ violation }) => violation),
    ),
  );
  return [html`<hr />`, lines, body.isCut && codeLine(html`<em>Shortened from ${countOf(body.bytes, 'byte')}</em>`)];
}

export function messagePanels({
  request,
  response,
  violations: all,
  blame,
}: Pick<CaseResult, 'request' | 'response' | 'violations' | 'blame'>): Content {
  const [ofRequest, violations] = blame === 'client' ? [all, []] : [[], all];
  const wrongStatus = indexesOf(violations, ({ part }) => part === 'status');
  return [
    request &&
      panel('Request', [
        codeLine(html`<strong>${request.method}</strong> ${request.url}`),
        headerLines(request.headers, ofRequest),
        bodyLines(request.body),
      ]),
    response &&
      panel(
        'Response',
        [
          codeLine(html`<strong>${response.status}</strong> ${STATUS_CODES[response.status]}`, wrongStatus),
          headerLines(response.headers, violations),
          bodyLines(response.body),
        ],
        'response',
      ),
  ];
}

function sourcePanels({ violations, at }: CaseResult, sources: SourceLines): Markup[] {
  const positions = violations.length > 0 ? violations.map((violation) => violation.at) : at ? [at] : [];
  return sources.around(positions).map(({ file, lines }) =>
    panel(
      file,
      lines.map(({ number, text }) => {
        const isHere = (position: ReportedViolation['at']): boolean =>
          position.file === file && position.line === number;
        const marks = indexesOf(violations, (violation) => isHere(violation.at));
        return codeLine(violations.length === 0 && isHere(at!) ? html`<strong>${text}</strong>` : text, marks, number);
      }),
      'source',
    ),
  );
}

function violationList({ violations, reason }: CaseResult, hidden: number): Content {
  if (violations.length === 0) return reason !== undefined && html`<p>${reason}</p>`;
  const items = violations.map(
    ({ place, message, at, known }, index) =>
      html`<li>
        <b class="number">${index + 1}</b> <code>${place}</code>
        <span>${message}${known && html` <em>(known)</em>`}</span> <code class="quiet">${formatPosition(at)}</code>
      </li>`,
  );
  return html`<ol class="violations">
      ${items}
    </ol>
    ${hidden > 0 && html`<p class="quiet">and ${hidden} more</p>`}`;
}

export function caseDetails(whole: CaseResult, sources: SourceLines): Markup {
  const result = { ...whole, violations: whole.violations.slice(0, MOST_VIOLATIONS) };
  const { outcome, known, hint, warnings, curl, moreViolations = 0 } = result;
  const isProblem = outcome === 'failed' || outcome === 'errored' || known === true;
  return html`<div class="details">
    ${violationList(result, whole.violations.length - result.violations.length + moreViolations)}
    ${hint !== undefined && html`<p class="hint"><b>Hint</b> ${hint}</p>`}
    ${warnings.map((warning) => html`<p class="warning"><b>Warning</b> ${describeWarning(warning)}</p>`)}
    ${
      (isProblem || result.request !== undefined) &&
      html`<div class="panels">
        ${messagePanels(result)}
        <div class="sources">${isProblem && sourcePanels(result, sources)}</div>
      </div>`
    }
    ${curl !== undefined && commandPanel('Repeat it', curl)}
  </div>`;
}
