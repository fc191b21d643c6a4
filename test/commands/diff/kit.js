import { compareVersions } from '../../../dist/commands/diff/diff.js';
import { read } from '../../contract/raml/reading.js';

const versionOf = (contract) => ({ name: 'x', contracts: [typeof contract === 'string' ? read(contract) : contract] });

/** The report on two contracts, each a text or one that is read. */
export const compare = (old, now) => compareVersions(versionOf(old), versionOf(now), { cwd: '/' });
