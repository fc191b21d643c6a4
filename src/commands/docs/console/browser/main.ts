import { offerStep } from './guide-step.js';
import { offerForm } from './method-form.js';

document.addEventListener('DOMContentLoaded', () => {
  document.querySelectorAll<HTMLElement>('[data-kind=method]').forEach(offerForm);
  document.querySelectorAll<HTMLElement>('.guide pre[data-language=http]').forEach(offerStep);
});
