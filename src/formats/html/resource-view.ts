import { isQueryMethod, type Link, type Relation, type Resource } from '../../model/resource';
import { splitUrl } from '../../urls/query';
import type { RenderContext } from '../formatter';
import { linksBeside, linksBesideForms } from '../shared/relations';
import { activeFiltersView, filterBarView } from './filter-view';
import { formTitle, formView, templateView, type FormOptions } from './form-view';
import { relLabel, stateFields, titleOf, variableLabel } from './labels';
import { ListQuery } from './list-query';
import { anchor, isSafeHref, markup, shortHref, type Content, type Markup } from './markup';
import type { Shortcut } from './page';
import { stateView } from './state-view';
import { tableView } from './table-view';
import { fill, type Words } from './words';

const PAGER = ['first', 'prev', 'next', 'last'] as const;

/**
 * Draws a resource, the root, with all that it embeds. A client such as Ketting takes every `rel` attribute on the
 * page to be the root's, so the links and forms of embeds have none.
 */
export class ResourceView {
  /** The root's forms that change something, for the links that lead straight to them. */
  readonly shortcuts: readonly Shortcut[];
  readonly #query: ListQuery | undefined;
  #popovers = 0;

  constructor(
    private readonly root: Resource,
    private readonly context: RenderContext,
    private readonly words: Words,
  ) {
    this.#query = ListQuery.of(root);
    this.shortcuts = root.forms.flatMap((form, index) =>
      isQueryMethod(form.method) || !isSafeHref(form.target)
        ? []
        : { id: formId(index), title: formTitle(form) },
    );
  }

  content(): Markup {
    const { root, words } = this;
    const { type, title, labels, state, collection } = root;
    const facts = stateView(state, stateFields(root, words), words);
    const embedded = this.#embedded(root);
    const links = this.#links(root);
    const linkCard =
      links && markup`<nav class="card" aria-label="${words.links}"><h2>${words.links}</h2>${links}</nav>`;
    const { searches, writes } = this.#forms(root);
    const [main, side] = collection
      ? [
          [
            markup`<div class="searches">${searches}</div>`,
            this.#query && activeFiltersView(this.#query, words),
            embedded,
            markup`<div class="foot">${this.#pager()}<div class="facts">${facts}</div></div>`,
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
    // A type's name is never translated, so a translated page shows it only by its title.
    const kind = labels?.type ?? (this.context.translate ? undefined : type);
    const eyebrow = !collection && title !== undefined && kind;
    const jumps = this.shortcuts.map(({ id, title }) => anchor(`#${id}`, title));
    return markup`${eyebrow && markup`<p class="eyebrow">${eyebrow}</p>`}
<h1>${titleOf(root, words)}</h1>
${jumps.length > 0 && markup`<p class="jumps">${jumps}</p>`}
<div class="columns${!collection && ' even'}"><div>${main}</div><div>${side}</div></div>`;
  }

  #embed(resource: Resource, owner: Resource, rel?: string): Markup {
    const { self, state, embedded } = resource;
    const { words } = this;
    const title = titleOf(resource, words);
    const { searches, writes } = this.#forms(resource);
    const facts = stateView(state, stateFields(resource, words, owner), words);
    const embeds = embedded.length > 0 && this.#embedded(resource);
    return markup`<h3>${self === undefined ? title : anchor(self, title, rel)}</h3>${facts}${embeds}${this.#links(resource)}${searches}${writes}`;
  }

  #embedded(owner: Resource): Markup[] {
    const { root, words } = this;
    return owner.embedded.map((relation) => {
      const { isList, items } = relation;
      const rel = owner === root ? relation.expandedRel : undefined;
      const isMembers = relation === root.collection?.members;
      const heading =
        !isMembers && markup`<h2>${relLabel(owner, relation.rel, words, this.context.api)}</h2>`;
      let content: Content;
      if (!items.length) {
        content = isMembers ? this.#emptyList() : markup`<p class="quiet">${words.nothingHere}</p>`;
      } else if (!isList) content = items.map((item) => this.#embed(item, owner, rel));
      else {
        const details = (member: Resource) => this.#details(member, owner);
        content = tableView(
          items,
          { owner, rel, details, query: isMembers ? this.#query : undefined },
          words,
        );
      }
      return markup`<section class="card">${heading}${content}</section>`;
    });
  }

  /** Says why the collection's page is empty, and offers the way on. */
  #emptyList(): Markup {
    const { root, words } = this;
    const first = this.#pageLink('first');
    const create = root.forms.findIndex(({ method }) => method === 'POST');
    const shortcut = this.shortcuts.find(({ id }) => id === formId(create));
    const [reason, wayOn] =
      first && root.collection?.total
        ? [words.pastEnd, anchor(first.href, words.toFirstPage)]
        : this.#query?.filters.length
          ? [words.noResults, anchor(this.#query.unfiltered, words.showAll)]
          : [words.nothingHere, shortcut && anchor(`#${shortcut.id}`, shortcut.title)];
    return markup`<div class="empty"><p>${reason}</p>${wayOn}</div>`;
  }

  /** A button that opens the whole member in a popover, which needs no script. */
  #details(member: Resource, owner: Resource): Markup {
    const id = ++this.#popovers;
    const label = fill(this.words.details, { title: titleOf(member, this.words) });
    return markup`<button popovertarget="member-${id}" aria-label="${label}">&hellip;</button><div id="member-${id}" popover>${this.#embed(member, owner)}</div>`;
  }

  #pageLink(rel: string): Link | undefined {
    return this.root.links.find((relation) => relation.rel === rel && isPageLink(relation))?.items[0];
  }

  #pager(): Content {
    const { root, words } = this;
    if (!root.links.some(isPageLink)) return false;
    const steps = PAGER.map((rel) => {
      const link = this.#pageLink(rel);
      return link ? anchor(link.href, words[rel], rel) : markup`<span class="quiet">${words[rel]}</span>`;
    });
    // A list of one page needs no pager, but a client still reads its links.
    const isOnlyPage = !this.#pageLink('prev') && !this.#pageLink('next');
    return markup`<nav class="pager" aria-label="${words.pages}"${isOnlyPage && markup` hidden`}>${steps}</nav>`;
  }

  /** The links that no pager, heading, embed or form shows. */
  #links(resource: Resource): Content {
    const { links, embedded, collection } = resource;
    const { words } = this;
    const isRoot = resource === this.root;
    const rows: Markup[] = [];
    for (const relation of links) {
      const { rel, expandedRel, items } = relation;
      if (isRoot ? collection && isPageLink(relation) : rel === 'self') continue;
      const embeds = embedded.find((one) => one.rel === rel);
      for (const { href, templated, attributes } of embeds ? linksBeside(items, embeds.items) : items) {
        if (templated) continue;
        const label = attributes?.title ?? relLabel(resource, rel, words, this.context.api);
        const tag =
          attributes?.deprecation !== undefined && markup` <span class="tag bad">${words.deprecated}</span>`;
        const address = isSafeHref(href) && markup` <code>${shortHref(href, this.context.url)}</code>`;
        rows.push(
          markup`<li title="${expandedRel}">${anchor(href, label, isRoot ? expandedRel : undefined)}${tag}${address}</li>`,
        );
      }
    }
    return rows.length > 0 && markup`<ul class="links">${rows}</ul>`;
  }

  #forms(resource: Resource): { searches: Markup[]; writes: Markup[] } {
    const { words } = this;
    const isRoot = resource === this.root;
    const query = isRoot ? this.#query : undefined;
    const searches: Markup[] = [];
    const writes: Markup[] = [];
    const labelOf = (variable: string) => variableLabel(resource, variable, words);
    for (const { rel, expandedRel, items } of linksBesideForms(resource)) {
      for (const link of items) {
        if (!link.templated || (rel === query?.form.name && isTemplateFor(link, query.form.target))) continue;
        const title = relLabel(resource, rel, words);
        searches.push(templateView(link, { rel: isRoot ? expandedRel : undefined, title, labelOf }, words));
      }
    }
    resource.forms.forEach((form, index) => {
      const subject = form.target === resource.self ? titleOf(resource, words) : undefined;
      const options: FormOptions = !isRoot
        ? { subject }
        : {
            id: formId(index),
            rel: form.name,
            ...(subject !== undefined && {
              subject,
              etag: this.context.etag,
              afterDelete: this.#parentHref(),
            }),
          };
      if (!isQueryMethod(form.method)) writes.push(formView(form, options, words));
      else if (!isRoot || !resource.collection) searches.push(formView(form, options, words));
      else {
        searches.push(
          filterBarView(form, { ...options, query: form === query?.form ? query : undefined }, words),
        );
      }
    });
    return { searches, writes };
  }

  /** Where to go once the root has been deleted. */
  #parentHref(): string {
    const parent = this.root.links.find(({ rel }) => rel === 'collection' || rel === 'up')?.items[0]?.href;
    return parent && isSafeHref(parent)
      ? parent
      : (this.context.api?.entrypoint ?? this.context.resolve('/'));
  }
}

const formId = (index: number) => `form-${index + 1}`;

/** A collection's search template has a variable for every operator, but a person is better served by its form. */
const isTemplateFor = ({ href }: Link, target: string) => href.startsWith(`${splitUrl(target).path}{?`);

function isPageLink({ rel, isList, items }: Relation<Link>): boolean {
  return PAGER.some((one) => one === rel) && !isList && items[0]?.templated === false;
}
