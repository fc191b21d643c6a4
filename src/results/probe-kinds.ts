/** The kinds of probe, each with the words that a report has for its request. `run/probes/table.ts` makes and judges them. */
export const PROBE_WORDING = {
  invalid: 'an invalid request',
  boundary: 'a value at its bound',
  'no-credentials': 'a request with no credentials',
  'wrong-credentials': 'wrong credentials',
  gone: 'a deleted item',
};

export type ProbeKind = keyof typeof PROBE_WORDING;
