import { isQueryMethod, type Link, type Relation, type Resource } from '../../model/resource';
import type { RenderContext } from '../formatter';
import { linksBeside, linksBesideForms } from '../shared/relations';
import { formView, templateView } from './form-view';
import { anchor, humanize, isSafeHref, markup, type Content, type Markup } from './markup';
import { stateView } from './state-view';
import { tableView, titleOf } from './table-view';
import { fill, type Words } from './words';

const PAGER = ['first', 'prev', 'next', 'last'] as const;

/** Draws one page. Clients read every `rel` on it as the root's, so only the root's links and forms get one. */
export class ResourceView {
  #popovers = 0;
  readonly #origin: string | undefined;

  constructor(
    private readonly context: RenderContext,
    private readonly words: Words,
  ) {
    this.#origin = /^https?:\/\/[^/]+/.exec(context.url)?.[0];
  }

  root(resource: Resource): Markup {
    const { type, title, state, collection } = resource;
    const { words } = this;
    const facts = stateView(state);
    const embedded = this.#embedded(resource, true);
    const links = this.#links(resource, true);
    const linkCard =
      links && markup`<nav class="card" aria-label="${words.links}"><h2>${words.links}</h2>${links}</nav>`;
    const { searches, writes } = this.#forms(resource, true);
    const [main, side] = collection
      ? [
          [
            markup`<div class="searches">${searches}</div>`,
            embedded,
            this.#pager(resource),
            markup`<div class="facts">${facts}</div>`,
          ],
          [writes, linkCard],
        ]
      : [
          [
            facts && markup`<section class="card" aria-label="${words.state}">${facts}</section>`,
            embedded,
            linkCard,
          ],
          [searches, writes],
        ];
    return markup`${type !== undefined && title !== undefined && markup`<p class="eyebrow">${type}</p>`}
<h1>${titleOf(resource, words)}</h1>
<div class="columns${!collection && ' even'}"><div>${main}</div><div>${side}</div></div>`;
  }

  #embed(resource: Resource, rel?: string): Markup {
    const { self, state, embedded } = resource;
    const title = titleOf(resource, this.words);
    const { searches, writes } = this.#forms(resource, false);
    const embeds = embedded.length > 0 && this.#embedded(resource, false);
    return markup`<h3>${self === undefined ? title : anchor(self, title, rel)}</h3>${stateView(state)}${embeds}${this.#links(resource, false)}${searches}${writes}`;
  }

  #embedded({ embedded, collection }: Resource, isRoot: boolean): Markup[] {
    return embedded.map((relation) => {
      const { isList, items } = relation;
      const rel = isRoot ? relation.expandedRel : undefined;
      const content = isList
        ? tableView(items, rel, (item) => this.#details(item), this.words)
        : items.map((item) => this.#embed(item, rel));
      const heading =
        !(isRoot && relation === collection?.members) && markup`<h2>${humanize(relation.rel)}</h2>`;
      return markup`<section class="card">${heading}${content}</section>`;
    });
  }

  /** All of a member, in a popover that needs no script. */
  #details(member: Resource): Markup {
    const id = ++this.#popovers;
    const label = fill(this.words.details, { title: titleOf(member, this.words) });
    return markup`<button popovertarget="member-${id}" aria-label="${label}">&hellip;</button><div id="member-${id}" popover>${this.#embed(member)}</div>`;
  }

  #pager({ links }: Resource): Content {
    const linkOf = (rel: string) =>
      links.find((relation) => relation.rel === rel && isPage(relation))?.items[0];
    const steps = PAGER.map((rel) => {
      const [link, label] = [linkOf(rel), this.words[rel]];
      return link ? anchor(link.href, label, rel) : markup`<span class="quiet">${label}</span>`;
    });
    return links.some(isPage) && markup`<nav class="pager" aria-label="${this.words.pages}">${steps}</nav>`;
  }

  #links({ links, embedded, collection }: Resource, isRoot: boolean): Content {
    const rows: Markup[] = [];
    for (const relation of links) {
      const { rel, expandedRel, items } = relation;
      if (isRoot ? collection && isPage(relation) : rel === 'self') continue;
      const embeds = embedded.find((one) => one.rel === rel);
      const plain = (embeds ? linksBeside(items, embeds.items) : items).filter((link) => !link.templated);
      if (plain.length) rows.push(markup`<dt title="${expandedRel}">${rel}</dt>`);
      for (const link of plain) rows.push(this.#link(link, isRoot ? expandedRel : undefined));
    }
    return rows.length > 0 && markup`<dl>${rows}</dl>`;
  }

  #link({ href, attributes }: Link, rel: string | undefined): Markup {
    const short =
      this.#origin && href.startsWith(`${this.#origin}/`) ? href.slice(this.#origin.length) : href;
    const tag =
      attributes?.deprecation !== undefined && markup` <span class="tag bad">${this.words.deprecated}</span>`;
    return markup`<dd>${anchor(href, attributes?.title ?? short, rel)}${tag}</dd>`;
  }

  #forms(resource: Resource, isRoot: boolean): { searches: Markup[]; writes: Markup[] } {
    const searches: Markup[] = [];
    const writes: Markup[] = [];
    for (const { rel, expandedRel, items } of linksBesideForms(resource)) {
      for (const link of items) {
        if (link.templated) {
          searches.push(templateView(rel, link, isRoot ? { rel: expandedRel } : {}, this.words));
        }
      }
    }
    for (const form of resource.forms) {
      const isOnPage = isRoot && form.target === resource.self;
      const onPage = isOnPage
        ? { etag: this.context.etag, afterDelete: this.#parentOf(resource) }
        : undefined;
      (isQueryMethod(form.method) ? searches : writes).push(
        formView(form, isRoot ? { rel: form.name, ...onPage } : {}, this.words),
      );
    }
    return { searches, writes };
  }

  #parentOf({ links }: Resource): string {
    const parent = links.find(({ rel }) => rel === 'collection' || rel === 'up')?.items[0]?.href;
    return parent && isSafeHref(parent)
      ? parent
      : (this.context.api?.entrypoint ?? this.context.resolve('/'));
  }
}

function isPage({ rel, isList, items }: Relation<Link>): boolean {
  return PAGER.some((one) => one === rel) && !isList && items[0]?.templated === false;
}
