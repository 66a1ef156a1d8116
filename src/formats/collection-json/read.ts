import type { SentResource } from '../../model/linkage';
import { MAX_INPUT_DEPTH } from '../../schema/input/parse-json';
import { isList, isRecord, ownMember, put, valueAt } from '../../values/json';
import { show } from '../../values/usage-error';
import type { RenderContext } from '../formatter';
import { withRelations } from '../shared/related';
import { relationsInList } from '../shared/sent-relations';
import { refusal } from '../shared/unreadable';
import { phrase } from '../../words/phrase';

export function readCollectionJson(document: unknown, { expected }: RenderContext): unknown {
  const item = onlyItemOf(document);
  const data = valueAt(document, ['template', 'data']) ?? valueAt(item, ['data']);
  if (!isList(data)) {
    const example = '{ "template": { "data": […] } }';
    throw refusal(
      phrase(
        'The body is not a Collection+JSON document. Send {example}, or plain state as application/json.',
        { example },
      ),
    );
  }
  const links = valueAt(item, ['links']);
  if (!expected || !isList(links)) return unflatten(data);
  const related = links
    .filter(isRecord)
    .flatMap(({ rel, href }) => (typeof href === 'string' ? [{ rel, href }] : []));
  return withRelations(unflatten(data), related, expected, true);
}

/**
 * A template has no links, so only a resource that is sent back can set a relation by one. It has each link twice: in
 * its item, and in the collection around that.
 */
export function readCollectionJsonControls(document: unknown): SentResource {
  const item = onlyItemOf(document);
  const collection = valueAt(document, ['collection']);
  const isSingle = item !== undefined && valueAt(item, ['href']) === valueAt(collection, ['href']);
  const relations = (isSingle ? [item, collection] : [item]).flatMap((holder) =>
    relationsInList(valueAt(holder, ['links']), ({ href }) => href),
  );
  return { relations };
}

function onlyItemOf(document: unknown): unknown {
  const items = valueAt(document, ['collection', 'items']);
  return isList(items) && items.length === 1 ? items[0] : undefined;
}

export function unflatten(data: readonly unknown[]): Record<string, unknown> {
  const state = {};
  for (const entry of data) {
    if (!isRecord(entry) || typeof entry.name !== 'string') {
      throw refusal(phrase('Every entry of "data" needs a "name".'));
    }
    if (entry.value !== undefined) place(state, entry.name, entry.value);
  }
  return state;
}

function place(state: object, name: string, given: unknown): void {
  const { path, empty } = parseName(name);
  if (empty && given !== null && given !== '') {
    throw refusal(
      phrase('The name {name} stands for something empty, but has a value. Name an item as in "tags[0]".', {
        name: show(name),
      }),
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
      throw refusal(
        phrase('The entry {name} repeats, contradicts or skips an earlier one.', { name: show(name) }),
      );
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
    if (match === undefined) {
      throw refusal(phrase('The name {name} is not a path such as "lines[0].sku".', { name: show(name) }));
    }
    if (empty) return { path, empty: empty === '[]' ? [] : {} };
    path.push(key === undefined ? Number(index) : key.replace(/\\(.)/gs, '$1'));
    if (path.length > MAX_INPUT_DEPTH) {
      throw refusal(phrase('A name is nested more than {max} levels deep.', { max: MAX_INPUT_DEPTH }));
    }
  }
  return { path, empty: undefined };
}
