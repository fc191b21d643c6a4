// Puts stored items into the answers that the contract describes.
import type { Body, Operation } from '../../contract/model/contract.js';
import { bodyFor } from '../../contract/model/media-type.js';
import { responseFor } from '../../contract/model/operation.js';
import { isNumeric, isObject, type Value } from '../../base/data/value.js';
import { fits } from '../../contract/schema/validate.js';
import { encodeBody } from '../../contract/wire/encode-body.js';
import { deleteHeader, headerKey, MOCK_SERVER_NAME, setHeader, STORING_SERVER_NAME } from '../../contract/wire/http.js';
import { fromText } from '../../contract/wire/parameters.js';
import { createResponse, type MockResponse } from '../messages.js';
import { aroundList, pagingHeader } from './page-fields.js';
import { mended, withValueAt } from './fitting.js';
import type { ItemKind } from './item-kind.js';
import { holdsData } from './layouts.js';
import type { Page } from './lists.js';
import { keyText, type Item, type ItemTable } from './store.js';

/** The plain mock's answer, which has settled the status, the media type and the declared headers. */
export class Reply {
  private readonly headers: Record<string, string>;
  private readonly contentType: string;
  private readonly body?: Body;
  private server = STORING_SERVER_NAME;

  constructor(
    private readonly operation: Operation,
    private readonly plain: MockResponse,
  ) {
    this.headers = { ...(plain.headers as Record<string, string>) };
    this.contentType = this.headers[headerKey(this.headers, 'content-type') ?? ''] ?? '';
    this.body = bodyFor(responseFor(operation, plain.status)?.bodies ?? [], this.contentType);
  }

  /** Its body says nothing of the item. It is still the store's own answer. */
  asItIs(body = this.plain.body): MockResponse {
    const server = headerKey(this.headers, 'server') ? {} : { Server: this.server };
    return createResponse(this.plain.status, { ...this.headers, ...(server as object) }, body);
  }

  /** Takes the first of `texts` that the header's type allows. Without `isAlways`, only a declared header is set. */
  setHeader(name: string, texts: readonly string[], isAlways = false): this {
    const declared = responseFor(this.operation, this.plain.status)?.headers.find(
      (each) => each.name.toLowerCase() === name.toLowerCase(),
    );
    const text = texts.find((each) => (declared ? fits(declared.shape, fromText(declared.shape, each)) : isAlways));
    if (text !== undefined) setHeader(this.headers, declared?.name ?? name, text);
    return this;
  }

  /** For a path below an item: whether the answer is the item or a part of it, and so can come from the store. */
  isPartOf(kind: ItemKind): boolean {
    const view = this.body && holdsData(this.body) ? kind.itemLayout(this.body).view : undefined;
    const names = Object.keys(view?.sample ?? {});
    return names.length > 0 && names.every((name) => kind.names.has(name));
  }

  withItem(item: Item, kind: ItemKind): MockResponse {
    if (!this.body) return this.asItIs();
    if (!holdsData(this.body)) return this.plain;
    const { template, path, view } = kind.itemLayout(this.body);
    if (!view) {
      const isId =
        this.operation.method === 'POST' &&
        (isNumeric(template) || (typeof template === 'string' && !/\s/.test(template)));
      return isId ? this.withValue(item.keys[0]) : this.operation.method === 'GET' ? this.plain : this.asItIs();
    }
    const shown = kind.show(item, view);
    return this.withValue(shown === undefined ? undefined : withValueAt(template, path, shown));
  }

  /** Undefined unless the answer is the parent of the item that was written. */
  withSiblings(
    table: ItemTable,
    kind: ItemKind,
    parent: Item | undefined,
    parentKind: ItemKind,
  ): MockResponse | undefined {
    const layout = this.body && holdsData(this.body) ? kind.holderLayout(this.body) : undefined;
    if (!layout) return undefined;
    const outer = parentKind.itemLayout(this.body!);
    const shown = parent && parentKind.show(parent, outer.view!);
    const whole = shown === undefined ? layout.template : withValueAt(outer.template, outer.path, shown);
    const children = [...table.values()]
      .filter(({ isListed }) => isListed)
      .flatMap((item) => kind.show(item, layout.view!) ?? []);
    return this.withValue(withValueAt(whole, layout.path, children), layout.template);
  }

  /** For a write of which the types let only a part be kept. A run then does not expect to read the whole back. */
  asPartlyStored(): this {
    this.server = MOCK_SERVER_NAME;
    return this;
  }

  withPage(page: Page, kind: ItemKind): MockResponse {
    const layout = this.body && holdsData(this.body) ? kind.listLayout(this.body) : undefined;
    if (!layout) return this.plain;
    const { template, path, view, isMap } = layout;
    const entries = page.items.map((item) => (view ? kind.show(item, view) : (item.entry ?? item.keys[0])));
    if (entries.includes(undefined)) return this.plain;
    const list = isMap
      ? Object.fromEntries(page.items.map(({ keys }, index) => [keyText(keys), entries[index]!]))
      : (entries as Value[]);
    for (const { name, required } of responseFor(this.operation, this.plain.status)!.headers) {
      const text = pagingHeader(name, this.headers[headerKey(this.headers, name) ?? ''] ?? '', page);
      if (text === '' && !required) deleteHeader(this.headers, name);
      else if (text !== undefined) this.setHeader(name, [text]);
    }
    return this.withValue(withValueAt(aroundList(template, path, this.body!.shape, page), path, list), template);
  }

  /** Every answer fits the contract. Where the data cannot, as an empty list under `minItems`, the example answers. */
  private withValue(value: Value | undefined, template?: Value): MockResponse {
    const { shape } = this.body!;
    const fitting = value === undefined ? undefined : mended(shape, value, template);
    if (fitting === undefined || (isObject(value) && !isObject(fitting))) return this.plain;
    return this.asItIs(encodeBody({ mediaType: this.contentType, shape, value: fitting }).bytes);
  }
}
