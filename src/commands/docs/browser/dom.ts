type Child = Node | string | false | undefined;

/** Strings become text nodes, so nothing that is passed in can become markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children.filter((child) => child !== false && child !== undefined));
  return created;
}

export function button(label: string, className: string, onclick: () => void): HTMLButtonElement {
  return element('button', { type: 'button', className, onclick }, label);
}

/** An element that the page always has. */
export function find<Found extends Element = HTMLElement>(selector: string, root: ParentNode = document): Found {
  return root.querySelector<Found>(selector)!;
}

/** Work on an article waits until it is near the screen: a large contract has thousands. */
export function whenNear(prepare: (article: HTMLElement) => void): void {
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        if (!isIntersecting) continue;
        observer.unobserve(target);
        prepare(target as HTMLElement);
      }
    },
    { rootMargin: '100% 0px' },
  );
  for (const article of document.querySelectorAll('article')) observer.observe(article);
}
