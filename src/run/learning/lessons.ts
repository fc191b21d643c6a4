// What got a request through holds for the later cases and probes of the same operation or kind of item.
import type { Case } from '../cases/case.js';
import type { Random } from '../../inference/values/random.js';
import type { Edit } from './try.js';
import type { Operation } from '../../contract/model/contract.js';
import { onlyAsks } from '../../inference/resources/role.js';
import { generate } from '../../inference/values/generate.js';
import { inputAt } from '../cases/inputs.js';
import { isFixed, isExample, isDescribed, nameAt } from './inputs.js';

interface Lesson {
  readonly edit: Edit;
  readonly operation: Operation;
  /** The planned request lacked the input. */
  readonly isAdded: boolean;
}

/** The create and the updates of one collection take the same record. */
const topicOf = ({ role: { effect, collection, operation, isAtItem } }: Case): object =>
  collection && (effect === 'create' || (effect === 'update' && isAtItem)) ? collection : operation;

export class Lessons {
  private readonly byTopic = new Map<object, Lesson[]>();

  /** It grows with each lesson, so a probe that went out before one can be told. */
  countFor(testCase: Case): number {
    return this.byTopic.get(topicOf(testCase))?.length ?? 0;
  }

  add(testCase: Case, edits: readonly Edit[]): void {
    const { operation, request } = testCase;
    const lessons = edits.map((edit) => ({ edit, operation, isAdded: inputAt(request, edit) === undefined }));
    this.byTopic.set(topicOf(testCase), [...(this.byTopic.get(topicOf(testCase)) ?? []), ...lessons]);
  }

  /** An example stays as it is in its own case, which has to show whether the server takes it. */
  editsFor(testCase: Case, random: Random): Edit[] {
    const { operation, request, probe, isValid, role } = testCase;
    const applies = ({ edit, operation: learnedAt, isAdded }: Lesson): boolean => {
      const isHere = inputAt(request, edit) !== undefined;
      const isProbeOfIt = probe !== undefined && learnedAt === operation;
      if (isFixed(testCase, edit) || (isAdded && isHere) || (!isAdded && !isHere)) return false;
      if (isProbeOfIt) return true;
      const isWanted = learnedAt === operation || (edit.part === 'body' && (!isAdded || operation.method === 'PUT'));
      return isWanted && !isExample(testCase, edit) && isDescribed(testCase, edit);
    };
    const lessons = isValid || probe ? (this.byTopic.get(topicOf(testCase)) ?? []) : [];
    // A second item must not repeat what may have to be unique.
    const anew = (edit: Edit): Edit =>
      edit.shape && !onlyAsks(role.effect) && typeof edit.value === 'string'
        ? {
            ...edit,
            value: generate(edit.shape, { random, purpose: 'request', name: nameAt(edit), isWide: true }).value,
          }
        : edit;
    return lessons.filter(applies).map(({ edit }) => anew(edit));
  }
}
