// The sample's stand-in for staging: npm run staging [-- --broken | --fault NAME | --port N]
import { parseArgs } from 'node:util';
import { FAULTS } from './faults.js';
import { startStaging } from './server.js';

try {
  const { values } = parseArgs({
    options: {
      port: { type: 'string', default: '3001' },
      broken: { type: 'boolean' },
      fault: { type: 'string', multiple: true, default: [] },
    },
  });
  const faults = [...values.fault, ...(values.broken ? ['missing-name', 'price-as-text'] : [])];
  const unknown = faults.find((fault) => !Object.hasOwn(FAULTS, fault));
  if (unknown) {
    throw new Error(
      `there is no fault "${unknown}"; there are:\n${Object.entries(FAULTS)
        .map((entry) => `  ${entry.join(': ')}`)
        .join('\n')}`,
    );
  }

  const { url } = await startStaging({
    port: Number(values.port),
    password: process.env.API_PASSWORD || undefined,
    faults,
  });
  console.log(`Tea shop staging at ${url}`);
  for (const fault of faults) console.log(`broken on purpose: ${FAULTS[fault]}`);
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
}
