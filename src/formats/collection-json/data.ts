import { isList, type Json, type JsonObject } from '../../values/json';
import { memoByText } from '../../values/memo';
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
