const segmentsOf = (place) => place.split('.').map((each) => (/^\d+$/.test(each) ? Number(each) : each));

/** Every place in a body, the whole included. */
export function inputsOf(value, path = []) {
  const children = typeof value === 'object' && value !== null ? Object.entries(value) : [];
  const below = children.flatMap(([key, item]) => inputsOf(item, [...path, Array.isArray(value) ? Number(key) : key]));
  return [{ part: 'body', path, value }, ...below];
}

/** `[place, value]` sets a value, and `[place]` leaves a declared input out. */
export function inputsAfter(body, changes) {
  const sent = structuredClone(body);
  const leftOut = [];
  for (const [place, value] of changes) {
    const path = segmentsOf(place);
    const parent = path.slice(0, -1).reduce((object, key) => object[key], sent);
    if (value !== undefined) parent[path.at(-1)] = value;
    else {
      delete parent[path.at(-1)];
      leftOut.push({ part: 'body', path });
    }
  }
  return [...inputsOf(sent), ...leftOut];
}

/** An objection as the tables write it: `maker.city` in the body, `query:limit` elsewhere. */
export function brief({ part, path, ...rest }) {
  return { input: (part === 'body' ? '' : `${part}:`) + path.join('.'), ...rest };
}
