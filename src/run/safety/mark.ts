// A few random letters, new for each run. No older row has them, and no row of another run.
import { textsIn, type Value } from '../../base/data/value.js';
import type { Shape } from '../../contract/model/shape.js';
import { fits } from '../../contract/schema/validate.js';
import { formatNamed, isUuid } from '../../inference/names/values.js';
import { createRandom, pick, type Random } from '../../inference/values/random.js';
import type { Case, Change, PlannedRequest } from '../cases/case.js';
import { applyChange } from '../cases/change.js';
import { madeUpIn, withInput } from '../cases/inputs.js';
import { withValidBody } from '../cases/other-values.js';

const LETTERS = 'bcdfghjkmnpqrstvwxz';
const LENGTH = 6;
/** These tell the made-up texts, or the names, of one run apart. */
const OWN_LETTERS = 2;
/** What must stay at the end of an address, a host or a file's name. */
const ENDING = /(@.*|\.example\.com|\.\w{1,5})?$/;
/** A word that the generator made up: alone, or in an address, a host or a URL. */
const MADE_UP_WORD = /(^|\/)[a-z]{6,}($|@|\.example)/;

export class Mark {
  readonly letters: string;
  /** A UUID has no room for letters, and a random one is as new. */
  private readonly uuids = new Set<string>();

  constructor(private readonly random: Random = createRandom(Math.random(), 'mark')) {
    this.letters = this.draw(LENGTH);
  }

  isOn(text: Value | undefined): boolean {
    return (
      typeof text === 'string' && (text.toLowerCase().includes(this.letters) || this.uuids.has(text.toLowerCase()))
    );
  }

  textsIn(value: Value | undefined): string[] {
    return textsIn(value).filter((text) => this.isOn(text));
  }

  /** A name like `text` that nobody has used, not even this run. Undefined where its type has no room. */
  newName(text: string, shape?: Shape): string | undefined {
    const bare = text.replace(new RegExp(`${this.letters}[a-z]{0,${OWN_LETTERS}}`, 'i'), '');
    return this.put(this.letters + this.draw(OWN_LETTERS), bare, shape, 0);
  }

  /** The case with the mark on its made-up texts. The contract's examples stay as they are written. */
  onMadeUp(testCase: Case): Case {
    const { request, operation, change, role } = testCase;
    const inQuery = request.query.flatMap(({ name, value, source }) => {
      const shape = operation.queryParameters.find((each) => each.name === name)?.shape;
      const isStored = role.effect === 'create' && source === 'generated';
      return isStored && shape ? { part: 'query' as const, path: [name], value, shape } : [];
    });
    const inBody = madeUpIn(request.body).flatMap((part) => (part.isByName ? [] : { ...part, part: 'body' as const }));
    const marked = [...inQuery, ...inBody].reduce((result: PlannedRequest, spot) => {
      const text = this.onText(spot.value, spot.shape, String(spot.path.findLast((step) => typeof step === 'string')));
      return text === undefined ? result : withValidBody(result, withInput(result, spot, text, 'generated'));
    }, request);
    return { ...testCase, request: marked, change: change && this.onChange(marked, change) };
  }

  private onText(value: Value, shape: Shape, name: string): string | undefined {
    if (typeof value !== 'string' || shape.kind === 'file' || this.isOn(value)) return undefined;
    // Other texts have a form that their name suggests, such as a country's code.
    const isFreeText = MADE_UP_WORD.test(value) || isUuid(value) || (shape.patterns && !formatNamed(name));
    return isFreeText ? this.put(this.letters, value, shape, OWN_LETTERS) : undefined;
  }

  /** A probe's text keeps its length, and stays as valid or invalid as it was. */
  private onChange(request: PlannedRequest, change: Change): Change {
    if (change.part !== 'body' || typeof change.value !== 'string' || !/^[a-z]{8,}$/.test(change.value)) return change;
    const marked = { ...change, value: change.value.slice(0, -LENGTH) + this.letters };
    const [before, after] = [change, marked].map((each) => applyChange(request, each).body!);
    return fits(before!.shape, before!.value) === fits(after!.shape, after!.value) ? marked : change;
  }

  /** After the text, or else over its end, leaving at least `kept` of its characters. */
  private put(letters: string, text: string, shape: Shape | undefined, kept: number): string | undefined {
    if (shape?.enum) return undefined;
    if (isUuid(text)) return this.uuid(shape);
    const end = text.search(ENDING);
    const [start, ending] = [text.slice(0, end), text.slice(end)];
    const room = (shape?.maxLength ?? Infinity) - letters.length - ending.length;
    const lengths = [Math.min(start.length, room), start.length - letters.length, kept];
    return lengths
      .filter((length) => length >= Math.min(kept, start.length))
      .flatMap((length) => [letters, letters.toUpperCase()].map((each) => start.slice(0, length) + each + ending))
      .find((candidate) => !shape || fits(shape, candidate));
  }

  private uuid(shape: Shape | undefined): string | undefined {
    const uuid = crypto.randomUUID();
    this.uuids.add(uuid);
    return [uuid, uuid.toUpperCase()].find((each) => !shape || fits(shape, each));
  }

  private draw(length: number): string {
    return Array.from({ length }, () => pick(this.random, LETTERS)).join('');
  }
}
