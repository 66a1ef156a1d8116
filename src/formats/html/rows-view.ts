import type { Field } from '../../schema/fields/fields';
import { isList, isRecord, valueAt, type Json } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { alwaysSends, controlView, dataOf, helpOf, labelOf, mustBeFilled } from './control-view';
import { attributes, markup, type Content, type Markup } from './markup';
import { fill, type Words } from './words';

const MAX_BLANK_ROWS = 10;

/** Whether a field is drawn as rows: a list of objects is. Any other value is drawn as JSON text, which loses nothing. */
export function hasRows({ item, readOnly, secret }: Field, value: Json | undefined): boolean {
  if (!item?.fields || readOnly || secret) return false;
  return value === undefined || (isList(value) && value.every(isRecord));
}

/**
 * A list of objects, with a row for each and a `<template>` from which the script adds more. `waitsForScript` hides
 * the rows until the script runs, in a form that has a `<noscript>` control for the same field.
 */
export function rowsView(
  field: Field,
  value: Json | undefined,
  words: Words,
  waitsForScript = false,
): Markup {
  const { minItems = 0, maxItems } = field;
  const required = field.required && !field.nullable;
  const blanks = required ? Math.min(Math.max(minItems, 1), MAX_BLANK_ROWS) : 0;
  const items = isList(value) ? value : Array<undefined>(blanks).fill(undefined);
  const state = attributes({
    'data-always': alwaysSends(field, value),
    'data-min': required && minItems,
    'data-max': maxItems,
    hidden: waitsForScript,
    disabled: waitsForScript,
  });
  const rows = items.map((item, index) => rowView(field, item, index + 1, words));
  const list = markup`<fieldset class="rows"${dataOf(field)}${state}><legend${attributes({ class: mustBeFilled(field) && 'required' })}>${labelOf(field)}</legend>${helpOf(field)}${rows}<template>${rowView(field, undefined, 1, words)}</template><button type="button" class="add">${words.addRow}</button></fieldset>`;
  if (required || items.length) return list;
  return markup`<details${attributes({ hidden: waitsForScript })}><summary>${labelOf(field)}</summary>${list}</details>`;
}

function rowView(list: Field, item: Json | undefined, number: number, words: Words): Markup {
  const controls = columnsOf(list).map((column): Content => {
    if (item === undefined && column.readOnly) return undefined;
    const value = valueIn(item, column);
    return hasRows(column, value) ? rowsView(column, value, words) : controlView(column, value, words);
  });
  const data = attributes({ 'data-item': item !== undefined && JSON.stringify(item) });
  return markup`<fieldset class="row"${data}><legend>${fill(words.row, { number })}</legend>${controls}<button type="button" class="remove" aria-label="${fill(words.removeRow, { number })}">&times;</button></fieldset>`;
}

/** The controls of a row: the item's fields, with nested objects flattened to names such as `size.width`. */
const columnsOf = memoByObject(({ item }: Field): Field[] => {
  const flatten = (fields: readonly Field[], parent: Partial<Field>): Field[] =>
    fields.flatMap((field) => {
      const path = [...(parent.path ?? []), field.name];
      const column: Field = {
        ...field,
        name: path.join('.'),
        path,
        required: field.required && parent.required,
        readOnly: field.readOnly || parent.readOnly,
        secret: field.secret || parent.secret,
      };
      return field.fields ? flatten(field.fields, column) : [column];
    });
  return flatten(item?.fields ?? [], { required: true });
});

function valueIn(item: Json | undefined, column: Field): Json | undefined {
  const given = valueAt(item, column.path) as Json | undefined;
  const value = given === undefined ? column.default : given;
  if (column.secret || value === null) return undefined;
  return column.format === 'date' && typeof value === 'string'
    ? value.replace(/T00:00:00\.000Z$/, '')
    : value;
}
