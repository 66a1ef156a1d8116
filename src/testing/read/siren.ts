import { FORM_ENCODED } from '../../model/resource';
import { isList, toList, type Members } from '../../values/json';
import { guessMembers, hrefOf, recordOf, recordsIn, textOf } from './entity';
import type { Entity, EntityField, EntityForm } from './entity';

const relsOf = ({ rel }: Members) => toList(rel).filter((one) => typeof one === 'string');

export function readSiren(document: Members): Entity {
  const state = recordOf(document.properties);
  const entities = recordsIn(document.entities);
  const links = [...recordsIn(document.links), ...entities].flatMap((link) => {
    const href = textOf(link.href);
    return href === undefined ? [] : relsOf(link).map((rel) => ({ rel, href }));
  });
  const embedded = new Map<string, Entity[]>();
  for (const entity of entities.filter(({ href }) => href === undefined)) {
    for (const rel of relsOf(entity)) {
      const embed = readSiren(entity);
      if (!embedded.get(rel)?.push(embed)) embedded.set(rel, [embed]);
    }
  }
  const isCollection = toList(document.class).includes('collection');
  return {
    self: hrefOf(links, 'self'),
    state,
    links,
    embedded,
    forms: recordsIn(document.actions).map(readAction),
    // A collection's members are written after its other embeds.
    members: isCollection ? ([...embedded.values()].at(-1) ?? []) : guessMembers(state, links, embedded),
  };
}

function readAction(action: Members): EntityForm {
  return {
    name: String(action.name),
    method: textOf(action.method) ?? 'GET',
    target: textOf(action.href) ?? '',
    contentType: textOf(action.type) ?? FORM_ENCODED,
    fields: recordsIn(action.fields).map(readField),
  };
}

function readField(given: Members): EntityField {
  const { name, type, value, checked, min, max, minLength, maxLength, pattern } = given;
  const field = { path: [String(name)], required: given.required === true, type: textOf(type) };
  if (isList(value)) {
    const choices = recordsIn(value);
    const selected = choices.filter((choice) => choice.selected === true).map((choice) => choice.value);
    const several = selected.length ? selected : undefined;
    return {
      ...field,
      value: type === 'radio' ? selected[0] : several,
      isList: type !== 'radio',
      choices: choices.map((choice) => choice.value),
    };
  }
  if (type === 'checkbox') return { ...field, type: 'boolean', value: checked };
  return { ...field, value, constraints: { minimum: min, maximum: max, minLength, maxLength, pattern } };
}
