import { IN_OBJECT, renameKeys, reservedIn } from '../../formats/ion/state';
import { isList, isRecord, put, toList, type Members } from '../../values/json';
import { hrefOf, recordOf, recordsIn, textOf } from './entity';
import type { Entity, EntityField, EntityForm, EntityLink } from './entity';

const LINK_MEMBERS = ['href', 'rel', 'title', 'produces'];

/** State never has these members at any depth, because the writer escapes them. */
const isControl = (value: unknown): value is Members =>
  isRecord(value) && ('href' in value || 'value' in value);
const isLink = (object: Members) =>
  'href' in object && Object.keys(object).every((key) => LINK_MEMBERS.includes(key));
const unescaped = (value: unknown) => renameKeys(value, IN_OBJECT.unescape);

export function readIon(object: Members): Entity {
  const href = textOf(object.href);
  const members = isList(object.value) ? recordsIn(object.value).map(readIon) : undefined;
  const reserved = reservedIn(href !== undefined, members !== undefined);
  const state: Members = {};
  const links: EntityLink[] = href === undefined ? [] : [{ rel: 'self', href }];
  const embedded = new Map<string, Entity[]>();
  const forms: EntityForm[] = [];
  for (const [key, value] of Object.entries(object)) {
    if (reserved.names.includes(key)) continue;
    if (!isControl(value)) {
      put(state, reserved.unescape(key), unescaped(value));
      continue;
    }
    // A control whose name the state has taken is written with underscores in front.
    const name = key.replace(/^_+(?=.)/, '');
    const targets = 'href' in value ? [value] : recordsIn(value.value);
    if (!targets.length) embedded.set(name, []);
    for (const target of targets) {
      if ('href' in target && 'method' in target) forms.push(readForm(name, target));
      else if (isLink(target)) links.push({ rel: name, href: String(target.href) });
      else if (!embedded.get(name)?.push(readIon(target))) embedded.set(name, [readIon(target)]);
    }
  }
  if (members) embedded.set('item', members);
  return { self: hrefOf(links, 'self'), state, links, embedded, forms, members };
}

function readForm(name: string, form: Members): EntityForm {
  return {
    name,
    method: String(form.method),
    target: String(form.href),
    contentType: textOf(toList(form.accepts)[0]) ?? 'application/json',
    fields: readFields(form, [], true),
  };
}

function readFields(form: Members, outer: readonly string[], isRequired: boolean): EntityField[] {
  return recordsIn(form.value).flatMap((field) => {
    const { name, type, options, min, max, minlength, maxlength, pattern } = field;
    const [path, required] = [[...outer, String(name)], isRequired && field.required === true];
    if (isRecord(field.form)) return readFields(field.form, path, required);
    return {
      path,
      required,
      value: unescaped(field.value),
      type: textOf(type),
      isList: type === 'array' || type === 'set',
      choices: options ? recordsIn(recordOf(options).value).map((option) => option.value) : undefined,
      constraints: { minimum: min, maximum: max, minLength: minlength, maxLength: maxlength, pattern },
    };
  });
}
