// One file that needs no network, and reads without its script, which only filters and sorts.
import { createHash } from 'node:crypto';
import type { RunReport } from '../../results.js';
import { readPackageFile } from '../../../base/package-file.js';
import type { Reporter, ReporterContext } from '../reporter.js';
import { verdictOf } from '../run-wording.js';
import { casesSection, otherExchangesSection } from './cases.js';
import { causesSection } from './causes.js';
import { coverageSection } from './coverage.js';
import { demandsSection } from './demands.js';
import { html, Markup } from './markup.js';
import { SourceLines } from './source-lines.js';
import { notices, summary } from './summary.js';
import { timingsSection } from './timings.js';

function page(report: RunReport, context: ReporterContext): Markup {
  const script = readPackageFile('dist/assets/report.js');
  const hash = createHash('sha256').update(script).digest('base64');
  const causes = causesSection(report, context.command);
  const demands = demandsSection(report);
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'"
        />
        <title>${verdictOf(report)}: ${report.title}</title>
        ${new Markup(`<style>${readPackageFile('dist/assets/report.css')}</style>`)}
      </head>
      <body>
        <nav aria-label="Sections">
          <span class="brand">raml-runner</span>
          ${causes && html`<a href="#causes">Causes</a>`}
          <a href="#cases">Cases</a>
          <a href="#coverage">Coverage</a>
          <a href="#timings">Timings</a>
          ${demands && html`<a href="#demands">Demands</a>`}
          <button id="theme" class="scripted" type="button" aria-pressed="false">Dark</button>
        </nav>
        <main>
          ${summary(report)} ${notices(report)} ${causes} ${casesSection(report.cases, new SourceLines(context))}
          ${otherExchangesSection(report.otherExchanges)} ${coverageSection(report.coverage)}
          ${timingsSection(report.cases)} ${demands}
        </main>
        ${new Markup(`<script>${script}</script>`)}
      </body>
    </html>`;
}

export const htmlReporter: Reporter = (context) => (event) => {
  if (event.type === 'end') context.write(`${page(event.report, context).html}\n`);
};
