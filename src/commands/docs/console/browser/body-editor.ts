import { unlessThrown } from '../../../../base/data/problem.js';
import { button, element } from '../../browser/dom.js';
import type { BodyForm, FormSubmission } from '../protocol.js';
import { chooser, controlFor, entryOf, fieldSet, textArea, uploadOf, type Control } from './fields.js';

export interface BodyEditor {
  readonly view: HTMLElement;
  readonly read: () => Promise<Pick<FormSubmission, 'entries' | 'body'>>;
}

const isJson = (text: string): boolean => unlessThrown((): unknown => JSON.parse(text)) !== undefined;

/** Put together as text, so that long integers keep their digits. */
function jsonOf(controls: readonly Control[]): string {
  const members = controls
    .filter(({ input }) => input.value !== '')
    .map(({ field, input: { value } }) => {
      const isRaw = !field.isString && (field.control === 'json' || isJson(value));
      return `  ${JSON.stringify(field.name)}: ${isRaw ? value.replaceAll('\n', '\n  ') : JSON.stringify(value)}`;
    });
  return members.length > 0 ? `{\n${members.join(',\n')}\n}` : '{}';
}

function fileEditor({ mediaType }: BodyForm): BodyEditor {
  const view = element('input', { type: 'file', ariaLabel: 'Body' });
  const read: BodyEditor['read'] = async () => {
    const upload = await uploadOf(view);
    return { entries: [], body: upload && { mediaType, upload, isEdited: true } };
  };
  return { view, read };
}

function textEditor({ mediaType, text }: BodyForm, start = text): BodyEditor {
  const view = textArea(start, 'Body');
  const read: BodyEditor['read'] = () => {
    const body = view.value === '' ? undefined : { mediaType, text: view.value, isEdited: view.value !== text };
    return Promise.resolve({ entries: [], body });
  };
  return { view, read };
}

function fieldEditor(form: BodyForm, replace: (editor: BodyEditor) => void): BodyEditor {
  const { mediaType, format, fields } = form;
  const controls = fields.map(controlFor);
  const untouched = jsonOf(controls);
  const editAsJson = (): void => {
    const editor = textEditor({ ...form, text: untouched }, jsonOf(controls));
    replace(editor);
    editor.view.focus();
  };
  return {
    view: element(
      'div',
      {},
      ...controls.map(({ row }) => row),
      format === 'json' && button('Edit as JSON', 'quiet', editAsJson),
    ),
    read: async () => ({
      entries: await Promise.all(controls.map(entryOf)),
      body: { mediaType, text: format === 'json' ? jsonOf(controls) : undefined, isEdited: false },
    }),
  };
}

export function bodyEditor(forms: readonly BodyForm[]): BodyEditor {
  const slot = element('div');
  let current: BodyEditor;
  const replace = (editor: BodyEditor): void => slot.replaceChildren((current = editor).view);
  const choose = (index: number): void => {
    const form = forms[index]!;
    replace(
      form.format === 'file'
        ? fileEditor(form)
        : form.fields.length > 0 || form.format === 'form'
          ? fieldEditor(form, replace)
          : textEditor(form),
    );
  };
  choose(0);
  const mediaTypes = forms.map(({ mediaType }) => mediaType);
  return {
    view: fieldSet('Body', forms.length > 1 && chooser('Media type', mediaTypes, choose), slot),
    read: () => current.read(),
  };
}
