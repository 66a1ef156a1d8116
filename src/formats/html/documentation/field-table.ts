import type { Field } from '../../../schema/fields/fields';
import { humanize } from '../../../words/humanize';
import { markup, type Content, type Markup } from '../markup';
import { code, joined, type Sheet } from './sheet';

/** A row for each field and each nested field. `placeOf` says where a parameter goes, such as "in the query". */
export function fieldTable(
  fields: readonly Field[],
  sheet: Sheet,
  placeOf?: (field: Field) => Content,
): Markup {
  const rowsOf = (field: Field, name: string, place?: Content): Content => [
    markup`<tr${sheet.idFor(name)}><td>${code(name)}</td><td>${typeOf(field, sheet)}</td><td>${joined([place, ...notesOn(field, sheet)])}</td></tr>`,
    (field.item ?? field).fields?.map((inner) =>
      rowsOf(inner, `${name}${field.item ? '[]' : ''}.${inner.name}`),
    ),
  ];
  return sheet.table(
    ['Name', 'Type', 'Notes'],
    fields.map((field) => rowsOf(field, field.name, placeOf?.(field))),
  );
}

function typeOf({ type, format, item, file }: Field, sheet: Sheet): Content {
  if (file) {
    return type === 'array' ? sheet.say('list of {type}', { type: sheet.say('file') }) : sheet.say('file');
  }
  if (item && item.type !== 'any') return sheet.say('list of {type}', { type: typeOf(item, sheet) });
  return type !== 'any' && (format ?? type);
}

function notesOn(field: Field, sheet: Sheet): Content[] {
  const { name, description, label, required, nullable, readOnly, secret } = field;
  const { choices, choiceSource, min, max, maxLength, file } = field;
  const values = choices?.map((choice) => [code(String(choice.value)), choice.label && ` (${choice.label})`]);
  const hasDefault = field.default !== undefined && field.default !== '' && !secret;
  return [
    description?.replace(/(?<!\.)\.$/, '') ?? (label !== humanize(name) && label),
    required && sheet.say('required'),
    nullable && sheet.say('may be null'),
    readOnly && sheet.say('read-only'),
    secret && sheet.say('secret'),
    values && sheet.say('from {choices}', { choices: joined(values, ', ') }),
    choiceSource &&
      sheet.say('the {value} of a member of {href}', {
        value: code(choiceSource.value),
        href: code(sheet.shorten(choiceSource.href)),
      }),
    min !== undefined && sheet.say('at least {min}', { min }),
    max !== undefined && sheet.say('at most {max}', { max }),
    file?.mediaTypes && joined(file.mediaTypes.map(code), ', '),
    file?.maxSize !== undefined && sheet.say('up to {max} bytes', { max: file.maxSize }),
    maxLength !== undefined && sheet.say('up to {max} characters', { max: maxLength }),
    hasDefault && sheet.say('{value} by default', { value: code(JSON.stringify(field.default)) }),
  ];
}
