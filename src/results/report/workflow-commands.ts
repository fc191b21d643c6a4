// GitHub's runner obeys a log line that starts with `::`, after any white space, and one with `##[` anywhere in it.
// Azure Pipelines does the same for `##vso[`.
const LEADING_COLONS = /^((?:[^\S\n]|\p{Cf})*):(?=\p{Cf}*:)/gmu;
const BRACKET = /(#\p{Cf}*#(?:vso)?\p{Cf}*)\[/gu;

/** Makes text harmless in a job's log. Inside a JSON or YAML string the escapes mean what they replace. */
export function defuseCommands(text: string): string {
  return text.replace(LEADING_COLONS, '$1\\u003a').replace(BRACKET, '$1\\u005b');
}

const percentEscape = (character: string): string => encodeURIComponent(character);

export function workflowCommand(
  name: 'error' | 'warning' | 'notice',
  properties: Readonly<Record<string, string | number | undefined>>,
  message: string,
): string {
  const pairs = Object.entries(properties)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${defuseCommands(String(value)).replace(/[%\r\n:,]/g, percentEscape)}`);
  return `::${name} ${pairs.join(',')}::${defuseCommands(message).replace(/[%\r\n]/g, percentEscape)}\n`;
}
