import type { Resource } from '../../model/resource';
import { ownMember } from '../../values/json';
import { humanize } from '../../words/humanize';
import { relLabel, stateFields, titleOf } from './labels';
import type { ListQuery } from './list-query';
import { anchor, attributes, markup, type Markup } from './markup';
import { summaryOf } from './state-view';
import type { Words } from './words';

const MAX_COLUMNS = 8;

export interface TableOptions {
  /** The resource that embeds the members. */
  readonly owner: Resource;
  /** The `rel` attribute of each member's link. */
  readonly rel: string | undefined;
  /** Draws a row's last cell. */
  readonly details: (member: Resource) => Markup;
  /** Makes the headings sort. */
  readonly query: ListQuery | undefined;
}

/** One row for each member. The columns are the first keys of the state, then the titles of single embeds. */
export function tableView(members: readonly Resource[], options: TableOptions, words: Words): Markup {
  const { owner, rel, details, query } = options;
  // Each key and rel, with the first member that has it.
  const keys = new Map<string, Resource>();
  const rels = new Map<string, Resource>();
  const add = (names: Map<string, Resource>, name: string, member: Resource) =>
    names.size < MAX_COLUMNS && !names.has(name) && names.set(name, member);
  for (const member of members) {
    for (const key in member.state) add(keys, key, member);
    for (const relation of member.embedded) if (!relation.isList) add(rels, relation.rel, member);
  }
  const columns = [...keys].map(([key, member], index) => {
    const field = stateFields(member, words, owner)(key);
    const isNumber = index > 0 && typeof member.state[key] === 'number' && !field?.choices;
    return { key, field, style: attributes({ class: isNumber && 'number' }) };
  });
  const [first, ...others] = columns;

  const headings = columns.map(({ key, field, style }) => {
    const label = field?.label ?? humanize(key);
    const sorting = query?.sortingBy(key);
    return sorting
      ? markup`<th${style}${attributes({ 'aria-sort': sorting.order })}><a class="sort" href="${sorting.href}">${label}</a></th>`
      : markup`<th${style}>${label}</th>`;
  });
  if (!first) headings.push(markup`<th>${words.resource}</th>`);
  for (const [name, member] of rels) headings.push(markup`<th>${relLabel(member, name, words)}</th>`);

  const rows = members.map((member) => {
    const { self, state, embedded } = member;
    const name =
      (first && summaryOf(ownMember(state, first.key), first.field, words)) || titleOf(member, words);
    const cells = others.map(
      ({ key, field, style }) => markup`<td${style}>${summaryOf(ownMember(state, key), field, words)}</td>`,
    );
    for (const column of rels.keys()) {
      const embed = embedded.find((relation) => relation.rel === column)?.items[0];
      cells.push(markup`<td>${embed && titleOf(embed, words)}</td>`);
    }
    return markup`<tr><th scope="row">${self === undefined ? name : anchor(self, name, rel)}</th>${cells}<td>${details(member)}</td></tr>`;
  });
  return markup`<div class="scroll"><table><thead><tr>${headings}<td></td></tr></thead><tbody>${rows}</tbody></table></div>`;
}
