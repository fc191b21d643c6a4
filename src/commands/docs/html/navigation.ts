import { markup, type Markup } from '../../../base/text/markup.js';
import { flattenResources, type Article, type Manual, type MethodArticle, type ResourceArticle } from '../manual.js';

/** A longer list starts folded. */
const MOST_UNFOLDED = 40;

export const methodBadge = (method: string): Markup =>
  markup`<span class="method ${method.toLowerCase()}">${method}</span>`;

const link = ({ anchor, title }: Article): Markup => markup`<a href="#${anchor}">${title}</a>`;

const methodLink = ({ anchor, title, operation, summary }: MethodArticle): Markup =>
  markup`<a href="#${anchor}" title="${title}">${methodBadge(operation.method)} ${summary}</a>`;

function branch(resource: ResourceArticle, isOpen: boolean, isOnly: boolean): Markup {
  const { segment, methods, children, anchor } = resource;
  if (methods.length + children.length === 0) return markup`<a href="#${anchor}">${segment}</a>`;
  const inner = [...methods.map(methodLink), ...children.map((child) => branch(child, isOpen, false))];
  return markup`<details${(isOpen || isOnly) && markup` open`}><summary>${segment}</summary>${inner}</details>\n`;
}

function group(title: string, entries: readonly Markup[], isOpen = entries.length <= MOST_UNFOLDED): Markup | false {
  return (
    entries.length > 0 &&
    markup`<details class="group"${isOpen && markup` open`}><summary>${title}</summary>${entries}</details>\n`
  );
}

export function navigationHtml({ overview, guides, resources, schemes, types }: Manual, isAlone: boolean): Markup {
  const isSmall = flattenResources(resources).flatMap(({ methods }) => methods).length <= MOST_UNFOLDED;
  return markup`${[
    isAlone
      ? link({ ...overview, title: 'Overview' })
      : markup`<a class="api" href="#${overview.anchor}">${overview.title}</a>`,
    group('Guides', guides.map(link)),
    group(
      'Resources',
      resources.map((resource) => branch(resource, isSmall, resources.length === 1)),
      true,
    ),
    group('Security', schemes.map(link)),
    group('Types', types.map(link)),
  ]}`;
}
