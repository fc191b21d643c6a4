// How the reports speak of what `check` and `proxy` saw.
import { countOf } from '../../base/text/printable.js';
import type { RunReport, TrafficSummary } from '../results.js';

export function describeTraffic({ checked, unchecked, undocumented, ignored }: TrafficSummary): string {
  const parts = Object.entries({ checked, 'not checked': unchecked, undocumented, 'not of this API': ignored });
  const total = countOf(checked + unchecked + undocumented + ignored, 'exchange');
  return [total, ...parts.flatMap(([name, count]) => (count > 0 || name === 'checked' ? `${count} ${name}` : []))].join(
    ', ',
  );
}

export function describeUndocumented({ traffic }: RunReport): string[] {
  return (traffic?.undocumentedEndpoints ?? []).map(({ method, path, exchanges, statuses, isUnderBasePath }) => {
    const answers = statuses.length > 0 ? `, answered ${statuses.join(', ')}` : '';
    return `${method} ${path} (${countOf(exchanges, 'exchange')}${answers}${isUnderBasePath ? '' : '; outside the base path'})`;
  });
}
