// What `require` gets from a loader that cannot load ES modules, as Jest's cannot. Node.js's own loader then does.
const outside = require('node:vm').runInThisContext('process');
const load = outside.getBuiltinModule('node:module').createRequire(__filename);

const { adoptSandbox } = load('../environment/host/surroundings.js');
const library = load('../index.js');

// Test files take turns in one process, each with a sandbox of its own.
adoptSandbox(globalThis);
module.exports = { __esModule: true, ...library };
