import { element } from '../../browser/dom.js';
import type { FormSubmission, StepSubmission } from '../protocol.js';
import { errorView, resultView } from './result-view.js';
import { send } from './server.js';
import { currentTarget, targetChooser } from './state.js';

/** A form that ends in the target and a button, and shows what comes of it in `output`. */
export function sendingForm(
  label: string,
  content: readonly Node[],
  output: HTMLElement,
  read: () => Promise<FormSubmission> | StepSubmission,
): HTMLFormElement {
  const submit = element('button', { className: 'primary', title: 'Ctrl+Enter' }, label);
  const form = element(
    'form',
    { noValidate: true },
    ...content,
    element('div', { className: 'actions' }, submit, targetChooser()),
  );

  async function run(): Promise<void> {
    const target = currentTarget();
    output.ariaBusy = 'true';
    try {
      output.replaceChildren(...resultView(await send({ target, ...(await read()) }), target));
    } catch (error) {
      output.replaceChildren(errorView(error));
    }
    output.ariaBusy = 'false';
    output.firstElementChild?.scrollIntoView({ block: 'nearest' });
  }
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    // A double click must not write twice.
    if (output.ariaBusy !== 'true') void run();
  });
  form.addEventListener('keydown', (event) => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
  return form;
}
