import fc from 'fast-check';

/**
 * Seeded, so that a failure repeats. PROPERTY_SEED and PROPERTY_RUNS search further.
 * The fast loop makes only the PROPERTY_SHARE of the runs.
 */
export function holds(property, numRuns = 200) {
  const { PROPERTY_SEED = 20261220, PROPERTY_RUNS, PROPERTY_SHARE = 1 } = process.env;
  return fc.assert(property, {
    seed: Number(PROPERTY_SEED),
    numRuns: Number(PROPERTY_RUNS ?? Math.ceil(numRuns * PROPERTY_SHARE)),
  });
}
