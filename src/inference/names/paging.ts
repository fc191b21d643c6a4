// The names of a list's paging: in its query, and around its entries in the answer.
import { isSameNoun } from './nouns.js';
import { isOneOf, plain, wordList } from './words.js';

/** An answer often repeats the first three. */
export const PAGE_INPUTS = {
  size: wordList('limit perpage pagesize pagelimit size count top take rows max maxresults itemsperpage'),
  offset: wordList('offset pageoffset skip start startat startindex'),
  page: wordList('page pagenumber pageno pagenum pageindex currentpage'),
  cursor: wordList(`cursor after startingafter pageafter marker nexttoken nextcursor pagetoken pagecursor
    nextpagetoken nextpagecursor continuationtoken continuationcursor`),
};

const ARRANGEMENTS = wordList(`sort sortby sortorder sortdir sortdirection sortfield sortkey order orderby ordering dir
  direction select view output batchsize maxitems maxcount first last`);
/** In a write, these are likelier the start of a period. */
const MOMENTS = wordList('after start startat');

/** Whether a parameter says how many items come, in what order or in what form, and not which. */
export const isListControl = (name: string): boolean =>
  !isOneOf(name, MOMENTS) && [ARRANGEMENTS, ...Object.values(PAGE_INPUTS)].some((list) => isOneOf(name, list));

export const PAGE_FIELDS = {
  /** Fewer than in a query: here `count` and `rows` tell what came, not what fits on a page. */
  size: wordList('perpage pagesize size limit'),
  page: wordList('number'),
  entryCount: wordList('count numberofelements returned'),
  pageCount: wordList('totalpages pages pagecount'),
  hasMore: wordList('hasmore hasnext hasnextpage more'),
  isFirst: wordList('first isfirst'),
  isLast: wordList('last islast'),
  nextCursor: wordList(`cursor after nextcursor nexttoken nextmarker endcursor endtoken endmarker nextpagecursor
    nextpagetoken nextpagemarker continuationcursor continuationtoken continuationmarker`),
};

/** Spring Data's page has both, and counts from 0. */
export const SPRING_PAGE_FIELDS = ['number', 'totalelements'];

/** The values of a filter that leave nothing out. */
export const isAnyValue = (text: string): boolean => /^(all|any|\*)$/i.test(text);

export const isTotalName = (name: string): boolean =>
  /^x?(total(count|records|items|elements|results|size|entries|hits)?|odatacount)$/.test(plain(name));

/** Such as `articlesCount` or `total_articles` beside `articles`. */
export const isTotalOf = (name: string, list: string): boolean =>
  /count$|^total/i.test(name) && isSameNoun(name.replace(/_?count$|^total_?/i, ''), list);

/** The page that a name such as `next` or `prevPageUrl` leads to. `nextPage` may well hold a number. */
export function pageLinkIn(name: string): { relation: string; mayBeNumber: boolean } | undefined {
  const [, relation, page, url] =
    /^(?:odata)?(next|prev|previous|first|last|self)(page)?(link|url|href)?$/.exec(plain(name)) ?? [];
  return relation === undefined ? undefined : { relation, mayBeNumber: page !== undefined && url === undefined };
}

/** Wider than the lists above, since a run must not take a page for the whole list. */
export const NEXT_PAGE_PARTS = wordList('next more cursor continu');
export const PAGING_PARTS = wordList('page limit offset cursor top size max');
