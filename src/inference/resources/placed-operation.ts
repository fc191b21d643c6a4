import type { Operation } from '../../contract/model/contract.js';
import type { Collection, Collections } from './collections.js';
import { answersList, bodyFields, selectorsOf, type Selector } from './declared.js';
import { placeOf, type PlaceIndex } from './places.js';
import { isPlural, isSameNoun } from '../names/nouns.js';
import { isListControl } from '../names/paging.js';
import { isSettingName, nounsOf, verbOf, type Verb } from '../names/verbs.js';
import { isIdName, isIdWord, plain, wordsOf } from '../names/words.js';

/** An operation in the tree of paths, with the collections and operations around it. */
export class PlacedOperation {
  /** The last segment of its path, unless that picks an item. */
  readonly name: string;
  readonly verb?: Verb;
  readonly isAtItem: boolean;
  readonly isOneWord: boolean;
  readonly isBelowFixedSegment: boolean;
  private readonly depth: number;

  constructor(
    readonly operation: Operation,
    private readonly places: PlaceIndex,
    private readonly collections: Collections,
  ) {
    const { segments } = placeOf(operation);
    this.depth = segments.length;
    this.isAtItem = collections.slotsOf(operation).at(-1)?.depth === this.depth;
    this.name = this.isAtItem ? '' : (segments.at(-1)?.form ?? '');
    this.isOneWord = wordsOf(this.name).length === 1;
    this.isBelowFixedSegment = segments.at(-2)?.parameters.length === 0;
    // `/price-lists` and `/stop/{id}` are things, whatever verbs they hold.
    const isThing = this.hasItems || (this.isOneWord && isPlural(this.name));
    this.verb = isThing ? undefined : verbOf(this.name);
  }

  /** The collection at its own place, as far as one is known. */
  get here(): Collection | undefined {
    return this.isAtItem ? undefined : this.collections.at(placeOf(this.operation).key);
  }

  /** Whether some path picks an item of that collection. */
  get hasItems(): boolean {
    return this.here?.address !== undefined;
  }

  /** The collection that it stands beside, as `/contacts/new` and `/createContact` do. */
  get beside(): Collection | undefined {
    if (this.isAtItem) return undefined;
    const noun = nounsOf(this.name).join('');
    if (noun) return this.verb ? this.collections.named(noun, this.operation) : undefined;
    return this.above;
  }

  /** The collection one segment up. */
  get above(): Collection | undefined {
    return this.isBelowFixedSegment ? this.collections.at(placeOf(this.operation).ancestry.at(-2)!) : undefined;
  }

  /** Where its path ends in an address such as `by-customer/{id}`: the collection whose items that picks. */
  get grouped(): Collection | undefined {
    return this.isAtItem ? this.collections.slotsOf(this.operation).at(-1)!.group?.of : undefined;
  }

  get hasChildren(): boolean {
    return this.hasItems || this.collections.hasChildren(placeOf(this.operation).key);
  }

  collectionNamed(noun: string): Collection | undefined {
    return this.collections.named(noun, this.operation, true);
  }

  isCreatedOrListed(key: string): boolean {
    const list = this.places.find('GET', key);
    return this.places.find('POST', key) !== undefined || (list !== undefined && answersList(list, '') === true);
  }

  /** The collection of the last item in its path. */
  get enclosing(): Collection | undefined {
    return this.collections.slotsOf(this.operation).at(-1)?.collection;
  }

  sibling(method: string): Operation | undefined {
    return this.places.find(method, placeOf(this.operation).key);
  }

  get isBelowLogin(): boolean {
    const keys = placeOf(this.operation).ancestry.slice(-2);
    return keys.some((key) => this.places.find('POST', key)?.runner?.first);
  }

  declareHere(): Collection {
    return this.collections.declare(this.operation, this.depth);
  }

  declareAbove(): Collection {
    return this.collections.declare(this.operation, this.depth - 1);
  }

  /** Whether a GET here gives a list. With no type to go by, a plural name decides. */
  get isListed(): boolean {
    const read = this.sibling('GET');
    if (!read || this.isAtItem) return false;
    if (this.hasItems) return true;
    return !this.verb && !isSettingName(this.name) && (answersList(read, this.name) ?? isPlural(this.name));
  }

  /** Where items that are created under a parent live, as `/posts/{id}/comments` makes those of `/comments/{id}`. */
  get flatHome(): Collection | undefined {
    const sendsChild = this.enclosing && isPlural(this.name) && this.operation.bodies.length > 0;
    if (!sendsChild || this.hasItems) return undefined;
    const flat = this.collections.all.find((each) => !each.parent && each.address && isSameNoun(each.name, this.name));
    // With a create of its own, or an id in the body, this only adds an existing item to the parent.
    if (!flat || this.places.find('POST', flat.key)) return undefined;
    const isAlone = bodyFields(this.operation).length === 1;
    return this.selectors(flat, false).some(({ isId, name }) => isId && (isIdName(name) || isAlone)) ? undefined : flat;
  }

  /** With `ofAnyCollection`, an optional query parameter that is named after some collection counts too. */
  selectors(collection: Collection | undefined, anyQuery: boolean, ofAnyCollection = false): Selector[] {
    const isOwnId = (name: string): boolean => {
      const noun = wordsOf(name).slice(0, -1).join('');
      if (collection?.address?.parameters.some((parameter) => plain(parameter.name) === plain(name))) return true;
      return isIdName(name) && (noun === '' || isSameNoun(noun, collection?.name ?? this.name));
    };
    const found = selectorsOf(this.operation, isOwnId, anyQuery);
    const namesItems = (name: string): boolean => {
      const nouns = wordsOf(name).filter((word) => !isIdWord(word));
      return !isListControl(name) && this.collectionNamed(nouns.join('')) !== undefined;
    };
    const others = (ofAnyCollection ? this.operation.queryParameters : [])
      .filter(({ name, required }) => !required && namesItems(name) && !found.some((each) => each.name === name))
      .map(({ name }): Selector => ({ part: 'query', name, isRequired: false, isId: false }));
    return [...found, ...others];
  }
}
