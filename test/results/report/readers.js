// Reports, read back as their consumers read them.
import { SaxesParser } from 'saxes';
import { Parser } from 'tap-parser';

export function readTap(text) {
  const events = Parser.parse(text, { strict: true });
  const all = (wanted) => events.filter(([name]) => name === wanted).map(([, data]) => data);
  return { ...all('complete')[0], points: all('assert'), extra: all('extra') };
}

/** Throws where the XML is not well-formed. */
export function readJunit(text) {
  const [parser, suites, cases] = [new SaxesParser(), [], []];
  let totals;
  parser.on('opentag', ({ name, attributes }) => {
    if (name === 'testsuites') totals = attributes;
    else if (name === 'testsuite') suites.push(attributes);
    else if (name === 'testcase') cases.push({ ...attributes, text: '' });
    else if (name !== 'system-out') Object.assign(cases.at(-1), { element: name, message: attributes.message });
  });
  parser.on('text', (content) => cases.length > 0 && (cases.at(-1).text += content));
  parser.write(text).close();
  return { totals, suites, cases };
}

/** The lines of a log that GitHub's runner would obey, in either of its two syntaxes. */
export function readWorkflowCommands(log) {
  const unescape = (text) => text.replace(/%(0D|0A|3A|2C|25)/g, decodeURIComponent);
  return log.split(/\r\n?|\n/).flatMap((line) => {
    const [, name, properties = '', message] = /^\s*::([\w-]+)(?: (.*?))?::(.*)$/s.exec(line) ?? [];
    if (name === undefined) return /##\[.*\]/s.test(line) ? [{ name: 'legacy', line }] : [];
    const pairs = properties.split(',').map((pair) => pair.split(/=(.*)/s, 2).map(unescape));
    return [{ name, ...Object.fromEntries(pairs), message: unescape(message) }];
  });
}
