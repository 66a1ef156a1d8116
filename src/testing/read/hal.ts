import { CONTROLS, RESERVED } from '../../formats/hal/state';
import { isList, isRecord, type Members } from '../../values/json';
import { guessMembers, hrefOf, recordOf, recordsIn, textOf } from './entity';
import type { Entity, EntityField, EntityForm } from './entity';

/** HAL and HAL-FORMS. Plain JSON is HAL without links. */
export function readHal(document: Members): Entity {
  const state = Object.fromEntries(
    Object.entries(document)
      .filter(([key]) => !CONTROLS.includes(key))
      .map(([key, value]) => [RESERVED.unescape(key), value]),
  );
  const links = Object.entries(recordOf(document._links)).flatMap(([rel, given]) =>
    recordsIn(given).flatMap(({ href, templated }) =>
      typeof href === 'string' && rel !== 'curies' ? [{ rel, href, templated: templated === true }] : [],
    ),
  );
  const embeds = recordOf(document._embedded);
  const embedded = new Map(
    Object.entries(embeds).map(([rel, given]) => [rel, recordsIn(given).map(readHal)]),
  );
  const lists = new Map([...embedded].filter(([rel]) => isList(embeds[rel])));
  const self = hrefOf(links, 'self');
  const forms = Object.entries(recordOf(document._templates)).map(([name, template]) =>
    readTemplate(name, recordOf(template), self),
  );
  return { self, state, links, embedded, forms, members: guessMembers(state, links, lists) };
}

function readTemplate(name: string, template: Members, self: string | undefined): EntityForm {
  return {
    name,
    method: textOf(template.method) ?? 'GET',
    target: textOf(template.target) ?? self ?? '',
    contentType: textOf(template.contentType) ?? 'application/json',
    fields: recordsIn(template.properties).map(readProperty),
  };
}

function readProperty(property: Members): EntityField {
  const { name, type, value, options, min, max, minLength, maxLength, regex } = property;
  const field = { path: [String(name)], required: property.required === true, type: textOf(type) };
  if (isRecord(options)) return { ...field, ...readOptions(options) };
  const isNumber = type === 'number' && String(Number(value)) === value;
  const constraints = { minimum: min, maximum: max, minLength, maxLength, pattern: regex };
  return { ...field, value: isNumber ? Number(value) : value, constraints };
}

function readOptions({ inline, link, valueField, selectedValues, maxItems }: Members) {
  const selected = isList(selectedValues) ? selectedValues : undefined;
  const href = textOf(recordOf(link).href);
  return {
    value: maxItems === 1 ? selected?.[0] : selected,
    isList: maxItems !== 1,
    choices: isList(inline) ? inline.map((choice) => (isRecord(choice) ? choice.value : choice)) : undefined,
    choiceSource: href === undefined ? undefined : { href, key: textOf(valueField) ?? 'value' },
  };
}
