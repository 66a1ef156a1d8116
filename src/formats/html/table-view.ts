import type { Resource } from '../../model/resource';
import { ownMember } from '../../values/json';
import { anchor, humanize, markup, type Markup } from './markup';
import { summaryOf } from './state-view';
import type { Words } from './words';

const MAX_COLUMNS = 8;

export function titleOf({ title, type, self, state }: Resource, words: Words): string {
  if (title !== undefined) return title;
  if (typeof state.name === 'string') return state.name;
  return (type && state.id !== undefined ? `${type} ${summaryOf(state.id)}` : type) ?? self ?? words.resource;
}

/** One row for each member, with the first keys of the state and the titles of single embeds as columns. */
export function tableView(
  members: readonly Resource[],
  rel: string | undefined,
  details: (member: Resource) => Markup,
  words: Words,
): Markup {
  if (!members.length) return markup`<p class="quiet">${words.nothingHere}</p>`;
  const keys = new Set<string>();
  const rels = new Set<string>();
  for (const { state, embedded } of members) {
    for (const key in state) if (keys.size < MAX_COLUMNS) keys.add(key);
    for (const relation of embedded) if (!relation.isList && rels.size < MAX_COLUMNS) rels.add(relation.rel);
  }
  const [first = words.resource, ...others] = keys;
  const headings = [first, ...others, ...rels].map((name) => markup`<th>${humanize(name)}</th>`);
  const rows = members.map((member) => {
    const { self, state, embedded } = member;
    const name = summaryOf(ownMember(state, first)) || titleOf(member, words);
    const cells = others.map((key) => markup`<td>${summaryOf(ownMember(state, key))}</td>`);
    for (const column of rels) {
      const embed = embedded.find((relation) => relation.rel === column)?.items[0];
      cells.push(markup`<td>${embed && titleOf(embed, words)}</td>`);
    }
    return markup`<tr><th scope="row">${self === undefined ? name : anchor(self, name, rel)}</th>${cells}<td>${details(member)}</td></tr>`;
  });
  return markup`<div class="scroll"><table><thead><tr>${headings}<td></td></tr></thead><tbody>${rows}</tbody></table></div>`;
}
