import { element, find } from '../../browser/dom.js';
import { REQUEST_LINE } from '../protocol.js';
import { textArea } from './fields.js';
import { sendingForm } from './sending.js';
import { credentialsFor, follow } from './state.js';

const TOKEN_IN_STEP = /^(authorization: *(?:bearer|token) +)(.*)$/im;

/** Turns a block of a guide into a step, if it holds a request. */
export function offerStep(pre: HTMLElement): void {
  const original = find('code', pre).textContent;
  if (!REQUEST_LINE.test(original)) return;
  const guide = pre.closest('article')!.id;
  const [area, output] = [textArea(original, 'Request'), element('div', { className: 'output', ariaLive: 'polite' })];
  const form = sendingForm('Run', [area], output, () => ({ guide, original, text: area.value }));
  pre.replaceWith(element('div', { className: 'step' }, form, output));

  let used: string | undefined;
  follow(area, () => {
    const { token } = credentialsFor();
    if (token === used) return;
    const written = TOKEN_IN_STEP.exec(original)?.[2];
    area.value = area.value.replace(TOKEN_IN_STEP, (_, start: string) => start + (token ?? written ?? ''));
    used = token;
  });
}
