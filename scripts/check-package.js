// Runs publint on the package as it would be packed.
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';

// `require` gets CommonJS declarations for an ES module on purpose; scripts/build.js says why.
const isIntended = ({ code, path }) => code === 'EXPORTS_TYPES_INVALID_FORMAT' && path.includes('require');

const { messages, pkg } = await publint({ level: 'warning' });
const faults = messages.filter((message) => !isIntended(message));
for (const fault of faults) console.error(formatMessage(fault, pkg));
process.exitCode = faults.length > 0 ? 1 : 0;
