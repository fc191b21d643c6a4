// For mutation runs, in which one process tries fault after fault. What `remembering` has kept would hide a fault
// from the tests, or carry it over to the next one, so every test starts without it.
import assert from 'node:assert/strict';

const memories = [];
const PlainMap = Map;

globalThis.Map = new Proxy(PlainMap, {
  construct(...given) {
    const map = Reflect.construct(...given);
    if (/at remembering /.test(new Error().stack)) memories.push(map);
    return map;
  },
});

export const mochaHooks = {
  beforeAll() {
    globalThis.Map = PlainMap;
    assert.ok(memories.length > 0, 'no function called `remembering` made a Map; was it renamed?');
  },
  beforeEach: () => memories.forEach((memory) => memory.clear()),
};
