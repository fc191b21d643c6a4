import { element } from '../../browser/dom.js';
import type { Entry, Field, Upload } from '../protocol.js';

export type Input = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

export interface Control {
  readonly field: Field;
  readonly row: HTMLElement;
  readonly input: Input;
}

let hints = 0;

export function textArea(value: string, ariaLabel: string): HTMLTextAreaElement {
  const area = element('textarea', { value, ariaLabel, spellcheck: false });
  const fit = (): number => (area.rows = Math.min(area.value.split('\n').length, 20));
  area.addEventListener('input', fit);
  fit();
  return area;
}

function inputFor({ name, control, choices, text, placeholder = '' }: Field): Input {
  const ariaLabel = name || 'query string';
  if (control === 'file') return element('input', { type: 'file', ariaLabel });
  if (choices) {
    const options = [...new Set(['', ...choices, text])].map((each) => new Option(each, each, false, each === text));
    return element('select', { ariaLabel }, ...options);
  }
  // An input would drop line breaks.
  if (control !== 'text' || text.includes('\n')) return Object.assign(textArea(text, ariaLabel), { placeholder });
  return element('input', { value: text, placeholder, ariaLabel, spellcheck: false, autocomplete: 'off' });
}

/** Nothing is checked here: seeing how a server treats a wrong value is one use of the console. */
export function controlFor(field: Field): Control {
  const input = inputFor(field);
  const hint = element(
    'small',
    { id: `hint:${++hints}` },
    field.hint,
    field.control === 'list' && ' · one on each line',
  );
  input.setAttribute('aria-describedby', hint.id);
  input.ariaRequired = String(field.isRequired === true);
  const name = element('span', { className: field.isRequired ? 'required' : '' }, input.ariaLabel!);
  return { field, input, row: element('label', { className: 'field' }, name, input, hint) };
}

export function fieldSet(legend: string, ...children: (Node | false)[]): HTMLElement {
  return element('fieldset', {}, element('legend', { className: 'label' }, legend), ...children);
}

/** A choice among names; with only one, it is just shown. */
export function chooser(label: string, names: readonly string[], onChoice: (index: number) => void): HTMLElement {
  const select = element('select', { ariaLabel: label }, ...names.map((name) => new Option(name)));
  select.addEventListener('change', () => onChoice(select.selectedIndex));
  return element(
    'label',
    { className: 'field' },
    element('span', { className: 'choice' }, label),
    names.length > 1 ? select : element('code', {}, names[0]),
  );
}

export const base64Of = (bytes: Uint8Array): string =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));

export async function uploadOf(input: Input): Promise<Upload | undefined> {
  const file = input instanceof HTMLInputElement ? input.files?.[0] : undefined;
  return file && { name: file.name, mediaType: file.type, base64: base64Of(new Uint8Array(await file.arrayBuffer())) };
}

export async function entryOf({ field: { part, name, control, text }, input }: Control): Promise<Entry> {
  const texts = control === 'file' ? [] : control === 'list' ? input.value.split('\n') : [input.value];
  return { part, name, texts: texts.filter(Boolean), isEdited: input.value !== text, upload: await uploadOf(input) };
}
