// The changes of the type in one place of an operation. Direction decides: a request must not narrow, nor a response widen.
import { unlessRefused } from '../../../base/data/problem.js';
import type { Shape } from '../../../contract/model/shape.js';
import type { Value } from '../../../base/data/value.js';
import { validate } from '../../../contract/schema/validate.js';
import { hashOf } from '../../../inference/values/random.js';
import { keyAt, type Edit, type Edits, type Sighting } from '../edits.js';
import { sourceOf } from '../sets/from-shape.js';
import { setOf, TooManyBranches } from '../sets/value-set.js';
import { Comparison, type Found } from './comparison.js';
import type { Difference } from './difference.js';
import type { Syntax } from './pairing.js';
import { findWitness } from './witness.js';
import { editOf, type Place } from './wording.js';

export interface TypePair extends Place {
  readonly operation: string;
  readonly old: Shape;
  readonly now: Shape;
  readonly isRequest: boolean;
  readonly syntax: Syntax;
  /** What a value is to a type once it has been on the wire. */
  readonly asReceived?: (shape: Shape, value: Value) => Value;
}

const schemaText = ({ xmlSchema }: Shape): string | undefined =>
  xmlSchema &&
  [
    xmlSchema.root,
    ...xmlSchema.files.map(({ contents }) =>
      contents
        .replace(/<!--.*?-->/gs, '')
        .replace(/>\s+</g, '><')
        .replace(/\s+/g, ' ')
        .trim(),
    ),
  ].join();

export class TypeChanges {
  private readonly comparisons = {
    json: new Comparison('json'),
    text: new Comparison('text'),
    xml: new Comparison('xml'),
  };
  /** Those that are the same from every place. A large contract has millions of sightings of them. */
  private readonly settled = new Map<Difference, Edit>();

  constructor(private readonly edits: Edits) {}

  compare(pair: TypePair): void {
    const { old, now, operation, label, isRequest } = pair;
    const undecided = (what: string, words: string): void =>
      this.edits.note(
        { key: keyAt(now.at, what), at: now.at, what: `${label} ${what}`, message: `${label} ${words}` },
        'warning',
        operation,
      );
    if (old.xmlSchema ?? now.xmlSchema) {
      const [was, is] = [old, now].map((shape) => hashOf(schemaText(shape) ?? '').toString(36));
      if (schemaText(old) !== schemaText(now)) {
        undecided(`xsd ${was} > ${is}`, 'has another XSD, and XSDs are not compared');
      }
      return;
    }
    try {
      this.noteAll(pair, isRequest);
      this.noteAll(pair, !isRequest);
    } catch (error) {
      if (!(error instanceof TooManyBranches)) throw error;
      undecided('size', 'has too many alternatives to be compared');
    }
  }

  private noteAll(pair: TypePair, isFromOld: boolean): void {
    const {
      old,
      now,
      operation,
      label,
      isRequest,
      syntax,
      asReceived = (_: Shape, value: Value): Value => value,
    } = pair;
    const [from, to] = isFromOld ? [old, now] : [now, old];
    const matters = isFromOld === isRequest;
    const confirms = (value: Value): boolean => {
      const [own, other] =
        unlessRefused(() => [from, to].map((shape) => validate(shape, asReceived(shape, value)))) ?? [];
      return own?.length === 0 && other!.some(({ rule }) => rule !== 'limit');
    };
    const of = `the ${label} of ${operation}`;
    for (const found of this.comparisons[syntax].differences(setOf([sourceOf(from)]), setOf([sourceOf(to)]))) {
      const { tries, rule, from: own, to: other } = found.difference;
      const isGone = rule === 'property' && !(isFromOld ? other : own);
      const level: Sighting =
        matters && tries
          ? rule === 'fileTypes'
            ? 'breaking'
            : 'unproven'
          : matters && isGone
            ? 'warning'
            : 'compatible';
      const proof =
        level === 'unproven'
          ? { cost: found.trail?.depth ?? 0, of, find: () => findWitness(found, confirms) }
          : undefined;
      this.edits.note(this.editOf(found, isFromOld, pair), level, operation, proof);
    }
  }

  private editOf(found: Found, isFromOld: boolean, place: Place): Edit {
    const known = this.settled.get(found.difference);
    if (known) return known;
    const edit = editOf(found, isFromOld, place);
    if (edit.type !== undefined && !found.difference.isOfUse) this.settled.set(found.difference, edit);
    return edit;
  }
}
