import { Problem } from '../../model/problem';
import { MAX_INPUT_DEPTH } from '../../schema/input/parse-json';
import { isList, isRecord, ownMember, put, valueAt } from '../../values/json';
import { show } from '../../values/mistake';
import type { RenderContext } from '../formatter';
import { withRelations } from '../shared/related';
import { notADocument } from '../shared/unreadable';

export function readCollectionJson(document: unknown, { expected }: RenderContext): unknown {
  const items = valueAt(document, ['collection', 'items']);
  const item = isList(items) && items.length === 1 ? items[0] : undefined;
  const data = valueAt(document, ['template', 'data']) ?? valueAt(item, ['data']);
  if (!isList(data)) throw notADocument('Collection+JSON', '{ "template": { "data": […] } }');
  const links = valueAt(item, ['links']);
  if (!expected || !isList(links)) return unflatten(data);
  const related = links
    .filter(isRecord)
    .flatMap(({ rel, href }) => (typeof href === 'string' ? [{ rel, href }] : []));
  return withRelations(unflatten(data), related, expected, true);
}

function unflatten(data: readonly unknown[]): Record<string, unknown> {
  const state = {};
  for (const entry of data) {
    if (!isRecord(entry) || typeof entry.name !== 'string') {
      throw refusal('Every entry of "data" needs a "name".');
    }
    if (entry.value !== undefined) place(state, entry.name, entry.value);
  }
  return state;
}

function place(state: object, name: string, given: unknown): void {
  const { path, empty } = parseName(name);
  if (empty && given !== null && given !== '') {
    throw refusal(
      `The name ${show(name)} stands for something empty, but has a value. Name an item as in "tags[0]".`,
    );
  }
  let parent = state as Record<string, unknown>;
  for (const [depth, step] of path.entries()) {
    const fits = isList(parent)
      ? typeof step === 'number' && step <= parent.length
      : typeof step === 'string';
    const next = path[depth + 1];
    let child = ownMember(parent, String(step));
    const isFree = child === undefined || (next !== undefined && typeof child === 'object' && child !== null);
    if (!fits || !isFree) {
      throw refusal(`The entry ${show(name)} repeats, contradicts or skips an earlier one.`);
    }
    child ??= next === undefined ? (empty ?? given) : typeof next === 'number' ? [] : {};
    put(parent, String(step), child);
    parent = child as Record<string, unknown>;
  }
}

function parseName(name: string): { path: (string | number)[]; empty: object | undefined } {
  const step = /\.([^.[{\\]*(?:\\.[^.[{\\]*)*)|\[(\d+)\]|(\[\]|\{\})$/sy;
  const text = `.${name}`;
  const path: (string | number)[] = [];
  while (step.lastIndex < text.length) {
    const [match, key, index, empty] = step.exec(text) ?? [];
    if (match === undefined) throw refusal(`The name ${show(name)} is not a path such as "lines[0].sku".`);
    if (empty) return { path, empty: empty === '[]' ? [] : {} };
    path.push(key === undefined ? Number(index) : key.replace(/\\(.)/gs, '$1'));
    if (path.length > MAX_INPUT_DEPTH) {
      throw refusal(`A name is nested more than ${MAX_INPUT_DEPTH} levels deep.`);
    }
  }
  return { path, empty: undefined };
}

const refusal = (detail: string) => new Problem({ status: 400, detail });
