// Send, read the refusal, change what it names, send again. The runner's own guess is never held against a server.
import { wasRefused, type Answered, type Attempt } from '../attempt.js';
import type { Case } from '../cases/case.js';
import { itemInPath, lineageOf, type Id, type Item } from '../cases/ids.js';
import type { OpenTarget } from '../open-target.js';
import type { CaseSender } from '../send-case.js';
import type { LearnedDemand } from '../../results/results.js';
import { Lessons } from './lessons.js';
import { objectionsIn, Sources } from './sources.js';
import type { Edit, Refused, Try } from './try.js';
import { cached } from '../../base/data/cache.js';
import type { Collection } from '../../inference/resources/collections.js';
import { onlyAsks } from '../../inference/resources/role.js';
import { type Random, createRandom } from '../../inference/values/random.js';
import { DEMAND_PREFIX } from '../../results/demands.js';
import { isOnOwnItem } from '../safety/write.js';
import { withEdits, isExample, isDescribed } from './inputs.js';
import { itemToRevive } from './other-items.js';
import { demandsOf } from './demands.js';

const MOST_TRIES = 8;

const isAccepted = (attempt: Attempt): attempt is Answered =>
  attempt.kind === 'answered' && attempt.answer.status < 400;

/** A crash, or a refusal whose headers or body break the contract, is the server's own fault whatever was sent. */
const isFaulty = ({ answer, verdict }: Answered): boolean =>
  answer.status >= 500 || verdict.violations.some(({ part }) => part !== 'status');

/** Only reads, queries, creates and writes to the run's own items are repeated with other values. */
function mayRepeat({ sent }: Answered): boolean {
  const { role, isValid, probe, credentials, followsDelete } = sent.testCase;
  const isMeantToFail = credentials !== undefined || followsDelete === true || (!isValid && !probe);
  return !isMeantToFail && (onlyAsks(role.effect) || role.effect === 'create' || isOnOwnItem(sent));
}

const saidIn = (attempt: Answered): string => JSON.stringify(objectionsIn(attempt));

export class Learner {
  readonly lessons = new Lessons();
  private readonly sources = new Map<string, Sources>();
  private readonly demands = new Map<string, LearnedDemand>();

  constructor(
    private readonly target: OpenTarget,
    private readonly sender: CaseSender,
    private readonly isStrict: boolean,
  ) {}

  get learned(): LearnedDemand[] {
    return [...this.demands.values()];
  }

  /** The attempt that the report should show. `trail` is that of a supply. */
  async attempt(planned: Case, trail?: readonly Collection[]): Promise<Attempt> {
    const edits = this.lessons.countFor(planned) > 0 ? this.lessons.editsFor(planned, this.randomFor(planned)) : [];
    const testCase = withEdits(planned, edits, this.target.plan.model);
    const anchor = itemToRevive(planned, this.sender.store);
    const first = await this.sender.attempt(testCase, { anchor, trail });
    return wasRefused(first) ? this.goOn({ testCase, anchor, edits: [], attempt: first }, trail) : first;
  }

  /** For a read that was refused earlier, now that more answers have come. */
  async again(planned: Case, earlier: Answered): Promise<Attempt> {
    const isMadeUp = ({ source, link }: Id): boolean => source === 'generated' && link.collection !== undefined;
    const hasItem = earlier.sent.ids.some((id) => isMadeUp(id) && this.sender.store.other(id.link.collection!));
    return hasItem ? this.attempt(planned) : this.goOn({ testCase: planned, edits: [], attempt: earlier });
  }

  private randomFor({ id }: Case): Random {
    return createRandom(this.target.plan.seed, `${id} ${this.sender.store.owned.length}`);
  }

  private async goOn(start: Refused, trail?: readonly Collection[]): Promise<Attempt> {
    const { testCase: planned, attempt: first } = start;
    // After a crash, only a create is worth another try, for the cases that need its item.
    const isNeeded = planned.isMain && planned.role.effect === 'create';
    if (!mayRepeat(first) || (first.answer.status >= 500 && !isNeeded)) return first;

    const { plan } = this.target;
    const { store, supply, pool } = this.sender;
    const send = (testCase: Case, anchor?: Item): Promise<Attempt> => this.sender.attempt(testCase, { anchor, trail });
    const random = this.randomFor(planned);
    const context = { pool, store, supply, send, random, model: plan.model, today: plan.today };
    // A read that is tried again later does not repeat what it has tried.
    const sources = onlyAsks(planned.role.effect)
      ? cached(this.sources, planned.id, () => new Sources(context))
      : new Sources(context);
    let refused = start;
    let tries = sources.triesAfter(refused);
    let faulty = isFaulty(first) ? first : undefined;
    for (let sent = 0; sent < MOST_TRIES;) {
      const { value: next } = (await tries.next()) as IteratorResult<Try, undefined>;
      if (!next) break;
      const attempt = await send(next.testCase, next.anchor);
      if (attempt.kind === 'faulted') return faulty ?? attempt;
      if (attempt.kind === 'unsent') continue;
      sent++;
      if (isAccepted(attempt)) return this.judge(planned, next, attempt, first, faulty);
      if (!wasRefused(attempt)) break;
      if (isFaulty(attempt)) faulty ??= attempt;
      if (faulty && !isNeeded) break;
      // A refusal that says something new shows that the try has got further.
      const said = saidIn(attempt);
      if (said === saidIn(refused.attempt) || (said === '[]' && !next.edits.some(({ objection }) => objection))) {
        continue;
      }
      refused = { ...next, attempt };
      tries = sources.triesAfter(refused);
    }
    // An invalid probe is judged by the refusal that had the fewest other causes.
    return faulty ?? (planned.isValid ? first : refused.attempt);
  }

  /** A try has got through. Whether that passes the case depends on what it had to change. */
  private judge(
    planned: Case,
    { edits, testCase }: Try,
    accepted: Answered,
    first: Answered,
    faulty?: Answered,
  ): Attempt {
    const { role, probe } = planned;
    const isAboutData = ({ objection, part }: Edit): boolean =>
      objection?.fault === 'taken' || objection?.fault === 'dangling' || (part === 'uri' && !objection);
    const demanded = edits.filter((edit) => !isAboutData(edit));
    const item = edits.some(({ part }) => part === 'uri') ? itemInPath(role, accepted.sent.ids) : undefined;
    for (const each of lineageOf(item)) {
      if (each.source === 'generated') this.sender.store.addFound({ ...each, source: 'found' });
    }
    if (!probe) this.lessons.add(planned, edits);
    if (probe || demanded.length === 0) return faulty ?? accepted;

    const { mask } = this.target.secrets;
    const demands = demandsOf(planned, demanded).map(({ demand, raml, ...rest }) => ({
      ...rest,
      demand: mask(demand),
      raml: raml && mask(raml),
    }));
    for (const each of demands) cached(this.demands, `${each.operation} ${each.input}`, () => each);
    const isExampleRefused = demanded.some((edit) => isExample(planned, edit));
    const isUndescribed = demanded.some((edit) => !isDescribed(testCase, edit));
    const shown = faulty ?? (isExampleRefused || isUndescribed ? first : accepted);
    for (const { input, demand, at } of demands) {
      const expected = `${input} ${demand}`;
      const violation = { part: 'body', pointer: '', rule: 'demand', expected, at } as const;
      if (this.isStrict && shown === accepted) shown.verdict.violations.push(violation);
      else shown.verdict.notes.push(DEMAND_PREFIX + expected);
    }
    return shown;
  }
}
