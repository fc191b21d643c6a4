const CODES = { 400: 'invalid', 401: 'unauthorized', 404: 'not-found', 409: 'conflict', 412: 'conflict' };

/** An error answer, thrown from wherever the request turns out to be wrong. */
export class Refusal extends Error {
  /** @param {400 | 401 | 404 | 409 | 412} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
    this.code = CODES[status];
  }
}

/** @param {unknown} holds @param {string} rule */
export function demand(holds, rule) {
  if (!holds) throw new Refusal(400, rule);
}
