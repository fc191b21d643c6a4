import { element } from '../../browser/dom.js';
import type { CredentialForm, Entry, Field } from '../protocol.js';
import { base64Of, chooser, controlFor, entryOf, fieldSet, type Control } from './fields.js';
import { announceChange, credentialsFor, follow } from './state.js';

const basicField = (name: string): Field => ({ part: 'headers', name, control: 'text', hint: '', text: '' });

function sharedControl({ scheme, isBasic, fields }: CredentialForm, field: Field): Control {
  const control = controlFor(field);
  const { input } = control;
  const key = `${scheme} ${field.name}`;
  if (isBasic && field.name === 'password') input.setAttribute('type', 'password');
  input.addEventListener('input', () => {
    credentialsFor().typed.set(key, input.value);
    announceChange();
  });
  follow(input, () => {
    const { typed, token } = credentialsFor();
    const takesToken = token !== undefined && !isBasic && field === fields[0];
    const text =
      typed.get(key) ?? (takesToken ? (/^authorization$/i.test(field.name) ? `Bearer ${token}` : token) : field.text);
    // Setting the same text would move the caret.
    if (input.value !== text) input.value = text;
  });
  return control;
}

function basicEntries(controls: readonly Control[]): Entry[] {
  const pair = controls.map(({ input }) => input.value).join(':');
  const texts = [`Basic ${base64Of(new TextEncoder().encode(pair))}`];
  return pair === ':' ? [] : [{ part: 'headers', name: 'Authorization', texts, isEdited: true }];
}

export function credentialsEditor(forms: readonly CredentialForm[]): {
  view: HTMLElement;
  read: () => Promise<Entry[]>;
} {
  const slot = element('div');
  let form: CredentialForm;
  let controls: Control[];
  const choose = (index: number): void => {
    form = forms[index]!;
    const fields = form.isBasic ? ['username', 'password'].map(basicField) : form.fields;
    controls = fields.map((field) => sharedControl(form, field));
    slot.replaceChildren(...controls.map(({ row }) => row));
  };
  choose(0);
  const schemes = forms.map(({ scheme }) => scheme);
  return {
    view: fieldSet('Credentials', forms.length > 1 && chooser('Scheme', schemes, choose), slot),
    read: async () => (form.isBasic ? basicEntries(controls) : Promise.all(controls.map(entryOf))),
  };
}
