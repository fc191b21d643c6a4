import { button, element, find } from '../../browser/dom.js';
import type { Form, FormSubmission } from '../protocol.js';
import { bodyEditor } from './body-editor.js';
import { credentialsEditor } from './credentials.js';
import { chooser, controlFor, entryOf, fieldSet } from './fields.js';
import { errorView } from './result-view.js';
import { sendingForm } from './sending.js';
import { loadForm } from './server.js';

const LEGENDS = { uri: 'URI parameters', query: 'Query parameters', headers: 'Headers' };

function formView(method: string, example: string | undefined, form: Form, output: HTMLElement): HTMLElement {
  const controls = form.fields.map(controlFor);
  const credentials = form.credentials.length > 0 ? credentialsEditor(form.credentials) : undefined;
  const editor = form.bodies.length > 0 ? bodyEditor(form.bodies) : undefined;
  const groups = Object.entries(LEGENDS).flatMap(([part, legend]) => {
    const rows = controls.filter(({ field }) => field.part === part).map(({ row }) => row);
    return rows.length > 0 ? fieldSet(legend, ...rows) : [];
  });

  async function read(): Promise<FormSubmission> {
    const { entries: inBody = [], body } = (await editor?.read()) ?? {};
    const own = [...(await Promise.all(controls.map(entryOf))), ...inBody];
    const pinned = own.map((entry) => (form.isPinned && entry.texts.length > 0 ? { ...entry, isEdited: true } : entry));
    return {
      method,
      example,
      entries: [...pinned, ...((await credentials?.read()) ?? [])],
      body: body && { ...body, isEdited: body.isEdited || form.isPinned },
    };
  }
  return sendingForm('Send', [credentials?.view ?? [], groups, editor?.view ?? []].flat(), output, read);
}

function consolePanel(method: string): HTMLElement {
  const [request, slot] = [element('div'), element('div')];
  const output = element(
    'div',
    { className: 'output', ariaLive: 'polite' },
    element('p', { className: 'idle' }, 'The response appears here, checked against the contract.'),
  );
  let latest: Promise<Form> | undefined;

  async function show(example?: string): Promise<void> {
    const loading = (latest = loadForm(method, example));
    try {
      const form = await loading;
      if (loading !== latest) return;
      const names = form.exampleNames;
      if (names.length > 0 && request.firstChild === slot) {
        request.prepend(chooser('Example', ['(default)', ...names], (index) => void show(names[index - 1])));
      }
      slot.replaceChildren(formView(method, example, form, output));
    } catch (error) {
      output.replaceChildren(errorView(error));
    }
  }
  request.append(slot);
  void show();
  return element('div', { className: 'console' }, request, output);
}

export function offerForm(article: HTMLElement): void {
  const header = find('header', article);
  let panel: HTMLElement | undefined;
  const toggle = button('Try it', 'try', () => {
    if (panel) panel.hidden = !panel.hidden;
    else header.after((panel = consolePanel(article.id)));
    toggle.ariaExpanded = String(!panel.hidden);
  });
  toggle.ariaExpanded = 'false';
  header.append(toggle);
}
