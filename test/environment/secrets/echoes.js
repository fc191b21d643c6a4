export const base64 = (text, alphabet = 'base64') => Buffer.from(text).toString(alphabet);
const hex = (character) => character.charCodeAt(0).toString(16).padStart(4, '0');
const inJson = (text) => JSON.stringify(text).slice(1, -1);
export const ECHOES = {
  plain: (text) => text,
  component: encodeURIComponent,
  uri: encodeURI,
  lowerHex: (text) => encodeURIComponent(text).replace(/%../g, (code) => code.toLowerCase()),
  twice: (text) => encodeURIComponent(encodeURIComponent(text)),
  form: (text) => String(new URLSearchParams({ a: text })).slice(2),
  json: inJson,
  jsonInJson: (text) => inJson(inJson(text).replaceAll('/', '\\/')),
  asciiJson: (text) => text.replace(/[^\w]/g, (character) => `\\u${hex(character)}`),
  markup: (text) => text.replace(/[&<>"']/g, (character) => `&#x${hex(character)};`),
  base64,
  base64url: (text) => base64(text, 'base64url'),
  base64InUrl: (text) => encodeURIComponent(base64(text)),
};
