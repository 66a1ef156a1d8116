import type { Link, Relation, Resource } from '../../model/resource';
import type { RenderContext } from '../formatter';
import { linksBeside, linksBesideForms } from '../relations';
import { formView, templateView } from './form-view';
import { anchor, humanize, isSafeHref, markup, type Content, type Markup } from './markup';
import { stateView, summaryOf } from './state-view';

const PAGER = new Map([
  ['first', 'First'],
  ['prev', 'Previous'],
  ['next', 'Next'],
  ['last', 'Last'],
]);
const MAX_COLUMNS = 8;

export function titleOf({ title, type, self, state }: Resource): string {
  const name = typeof state.name === 'string' ? state.name : undefined;
  return (
    title ??
    name ??
    (type && state.id !== undefined ? `${type} ${summaryOf(state.id)}` : type) ??
    self ??
    'Resource'
  );
}

/** Draws one page. Clients read every `rel` on it as the root's, so only the root's links and forms get one. */
export class ResourceView {
  #popovers = 0;

  constructor(private readonly context: RenderContext) {}

  root(resource: Resource): Markup {
    const { type, title, state, collection } = resource;
    const facts = stateView(state);
    const embedded = this.#embedded(resource, true);
    const main = collection
      ? [embedded, this.#pager(resource), facts && markup`<div class="facts">${facts}</div>`]
      : [facts && markup`<section class="card" aria-label="State">${facts}</section>`, embedded];
    const links = this.#links(resource, true);
    const linkCard = links && markup`<nav class="card" aria-label="Links"><h2>Links</h2>${links}</nav>`;
    const hasContent = main.flat().some(Boolean);
    return markup`${type !== undefined && title !== undefined && markup`<p class="eyebrow">${type}</p>`}
<h1>${titleOf(resource)}</h1>
<div class="columns"><div>${main}${(!hasContent || !collection) && linkCard}</div><div>${this.#forms(resource, true)}${hasContent && collection && linkCard}</div></div>`;
  }

  #embed(resource: Resource, rel?: string): Markup {
    const title = titleOf(resource);
    return markup`<h3>${resource.self === undefined ? title : anchor(resource.self, title, rel)}</h3>${stateView(resource.state)}${this.#embedded(resource, false)}${this.#links(resource, false)}${this.#forms(resource, false)}`;
  }

  #embedded({ embedded, collection }: Resource, isRoot: boolean): Markup[] {
    return embedded.map((relation) => {
      const rel = isRoot ? relation.expandedRel : undefined;
      const content = relation.isList
        ? this.#table(relation, rel)
        : relation.items.map((item) => this.#embed(item, rel));
      const heading =
        !(isRoot && relation === collection?.members) && markup`<h2>${humanize(relation.rel)}</h2>`;
      return markup`<section class="card">${heading}${content}</section>`;
    });
  }

  /** A row sums a member up. Its button opens all of it, in a popover that needs no script. */
  #table({ items }: Relation<Resource>, rel: string | undefined): Markup {
    if (!items.length) return markup`<p class="quiet">Nothing here.</p>`;
    const keys = [...new Set(items.flatMap(({ state }) => Object.keys(state)))].slice(0, MAX_COLUMNS);
    const rels = [
      ...new Set(
        items.flatMap(({ embedded }) => embedded.filter((one) => !one.isList).map((one) => one.rel)),
      ),
    ];
    const headings = [...(keys.length ? keys : ['resource']), ...rels].map(
      (name) => markup`<th>${humanize(name)}</th>`,
    );
    const rows = items.map((item) => {
      const [first, ...cells] = keys.map((key) =>
        summaryOf(Object.hasOwn(item.state, key) ? item.state[key] : null),
      );
      const name = first || titleOf(item);
      const embeds = rels.map((one) => item.embedded.find((relation) => relation.rel === one)?.items[0]);
      const id = `member-${++this.#popovers}`;
      return markup`<tr><th scope="row">${item.self === undefined ? name : anchor(item.self, name, rel)}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}${embeds.map((embed) => markup`<td>${embed && titleOf(embed)}</td>`)}<td><button popovertarget="${id}" aria-label="Details of ${name}">&hellip;</button><div id="${id}" popover>${this.#embed(item)}</div></td></tr>`;
    });
    return markup`<div class="scroll"><table><thead><tr>${headings}<td></td></tr></thead><tbody>${rows}</tbody></table></div>`;
  }

  #pager({ links }: Resource): Content {
    const linkOf = (rel: string) =>
      links.find((relation) => relation.rel === rel && isPage(relation))?.items[0];
    const steps = [...PAGER].map(([rel, label]) => {
      const link = linkOf(rel);
      return link ? anchor(link.href, label, rel) : markup`<span class="quiet">${label}</span>`;
    });
    return links.some(isPage) && markup`<nav class="pager" aria-label="Pages">${steps}</nav>`;
  }

  #links({ links, embedded, collection }: Resource, isRoot: boolean): Content {
    const rows = links.flatMap((relation) => {
      const { rel, expandedRel, items } = relation;
      if (isRoot ? collection && isPage(relation) : rel === 'self') return [];
      const embeds = embedded.find((one) => one.rel === rel)?.items ?? [];
      const plain = linksBeside(items, embeds).filter((link) => !link.templated);
      const view = (link: Link) =>
        markup`<dd>${anchor(link.href, link.attributes?.title ?? this.#short(link.href), isRoot ? expandedRel : undefined)}${link.attributes?.deprecation !== undefined && markup` <span class="tag bad">deprecated</span>`}</dd>`;
      return plain.length ? [markup`<dt title="${expandedRel}">${rel}</dt>${plain.map(view)}`] : [];
    });
    return rows.length > 0 && markup`<dl>${rows}</dl>`;
  }

  #forms(resource: Resource, isRoot: boolean): Content {
    const { links, forms, self } = resource;
    const templates = linksBesideForms(resource).map(({ rel, expandedRel, items }) =>
      items.map(
        (link) => link.templated && templateView(rel, link, { rel: isRoot ? expandedRel : undefined }),
      ),
    );
    const parent = links.find(({ rel }) => rel === 'collection' || rel === 'up')?.items[0]?.href;
    const views = forms.map((form) => {
      const isOnPage = isRoot && form.target === self;
      return formView(form, {
        rel: isRoot ? form.name : undefined,
        etag: isOnPage ? this.context.etag : undefined,
        afterDelete: isOnPage ? (parent && isSafeHref(parent) ? parent : this.#home()) : undefined,
      });
    });
    return [templates, views];
  }

  #home(): string {
    return this.context.api?.entrypoint ?? this.context.resolve('/');
  }

  /** An href without the origin that it shares with the page. */
  #short(href: string): string {
    const origin = /^https?:\/\/[^/]+\//.exec(this.context.url)?.[0];
    return origin && href.startsWith(origin) ? href.slice(origin.length - 1) : href;
  }
}

function isPage({ rel, isList, items }: Relation<Link>): boolean {
  return PAGER.has(rel) && !isList && items[0]?.templated === false;
}
