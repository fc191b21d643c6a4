// Tells `/orders/by-customer/{id}`, which picks many orders, from `/orders/by-number/{n}`, which picks one.
import type { Operation } from '../../contract/model/contract.js';
import { answersItem, answersList } from './declared.js';
import { placeOf, type PlaceIndex } from './places.js';
import { criterionIn, isUniqueProperty, ownerNounIn } from '../names/addresses.js';
import { isPlural, nounKeyOf } from '../names/nouns.js';
import { plain } from '../names/words.js';

export class Groups {
  /** For each noun, the places at which items of it are listed, made or picked. */
  private readonly homes = new Map<string, Set<string>>();

  constructor(
    operations: readonly Operation[],
    private readonly places: PlaceIndex,
  ) {
    for (const { segments } of operations.map(placeOf)) {
      segments.forEach(({ key, form }, index) => {
        const hasItemBelow = Boolean(segments[index + 1]?.parameters[0]);
        const holdsItems = isPlural(form) ? hasItemBelow || this.isUsed(key) : hasItemBelow && this.isUsed(key);
        if (holdsItems) this.homes.set(nounKeyOf(form), (this.homes.get(nounKeyOf(form)) ?? new Set()).add(key));
      });
    }
  }

  /** What the items have in common, such as `customer`, where the parameter in segment `index` picks a group of them. */
  sharedBy(operation: Operation, index: number): string | undefined {
    const { segments } = placeOf(operation);
    const [above, label, slot] = [segments[index - 2], segments[index - 1], segments[index]!];
    if (!above || !label || above.parameters.length + label.parameters.length > 0) return undefined;
    const criterion = criterionIn(label.form);
    if (this.isUsed(label.key) || !(this.isUsed(above.key) || this.isUsed(`${above.key}/{}`))) return undefined;

    const property = criterion ?? label.form;
    const owner = ownerNounIn(property);
    const read = this.places.find('GET', slot.key);
    const givesList = read !== undefined && answersList(read, above.form) === true;
    const hasOwnItems = [...(this.homes.get(nounKeyOf(owner)) ?? [])].some((key) => !key.startsWith(above.key));
    if (criterion === undefined && plain(property) !== plain(slot.parameters[0]!)) {
      // `/pots/lids/{id}` and `/admin/user/{id}` may be collections of their own.
      const isBelowItems = isPlural(above.form) || this.isUsed(`${above.key}/{}`);
      const isOwner = isPlural(property) ? hasOwnItems && givesList : hasOwnItems || givesList;
      // In `/tags/pot/{potId}/word/{word}`, it is one half of an address.
      return isBelowItems && isOwner && this.isUsed(slot.key) ? owner : undefined;
    }
    const givesItem = read !== undefined && answersItem(read, property);
    const picksOne = !givesList && (isUniqueProperty(property, above.form) || (givesItem && !hasOwnItems));
    return picksOne ? undefined : owner;
  }

  private isUsed(key: string): boolean {
    return this.places.at(key).length > 0;
  }
}
