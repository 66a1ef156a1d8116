import { Problem } from '../../model/problem';
import { MAX_INPUT_DEPTH } from '../../schema/input/parse-json';
import { isList, isRecord, ownMember, put, type Json, type JsonObject } from '../../values/json';
import { memoByText } from '../../values/memo';
import { show } from '../../values/mistake';
import type { JsonWriter } from '../shared/json-writer';
import { Prepared } from '../shared/prepared';

/*
 * A data value must be a scalar, so nested state is written as one entry for each leaf, named by its path:
 * `address.city`, `tags[0]`. An empty array is `tags[]` and an empty object `extra{}`. A backslash escapes
 * those characters in a key.
 */

const escapeKey = memoByText((key) => key.replace(/[.[{\\]/g, '\\$&'));

export const flatName = (path: readonly string[]): string => path.map(escapeKey).join('.');

const entryStart = memoByText((name) => new Prepared(`{"name":${JSON.stringify(name)},"value":`));
const topEntryStart = memoByText((key) => entryStart(escapeKey(key)));

export function writeData(out: JsonWriter, state: JsonObject): void {
  out.openArray();
  for (const key in state) {
    const value = state[key] ?? null;
    if (typeof value === 'object') writeEntries(out, escapeKey(key), value);
    else writeEntry(out, topEntryStart(key), value);
  }
  out.closeArray();
}

function writeEntry(out: JsonWriter, start: Prepared, value: Json): void {
  out.add(start).value(value);
  out.closeObject();
}

function writeEntries(out: JsonWriter, name: string, value: Json): void {
  if (typeof value !== 'object' || value === null) {
    writeEntry(out, entryStart(name), value);
  } else if (isList(value)) {
    if (!value.length) writeEntries(out, `${name}[]`, null);
    for (const [index, item] of value.entries()) writeEntries(out, `${name}[${index}]`, item);
  } else {
    const members = Object.entries(value);
    if (!members.length) writeEntries(out, `${name}{}`, null);
    for (const [key, member] of members) writeEntries(out, `${name}.${escapeKey(key)}`, member);
  }
}

export function unflatten(data: readonly unknown[]): unknown {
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
