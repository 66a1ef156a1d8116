import { decodeValue, hasScheme } from '../../urls/encode';
import { isList, isRecord, put, toList, valueAt, type Members } from '../../values/json';
import { recordOf, recordsIn, textOf } from './entity';
import type { Entity, EntityField, EntityForm, EntityLink } from './entity';

const PAGING_RELS = { first: 'hydra:first', prev: 'hydra:previous', next: 'hydra:next', last: 'hydra:last' };
const LINK_KEYS = ['@id', 'hydra:title'];
const FORM_TARGET_KEYS = ['@id', 'hydra:operation', 'hydra:search'];

const isNode = (value: unknown): value is Members =>
  isRecord(value) && !('@value' in value) && ('@id' in value || '@type' in value);
const hasOnly = (node: Members, keys: string[]) => Object.keys(node).every((key) => keys.includes(key));
const literalOf = (value: unknown) => (isRecord(value) && '@value' in value ? value['@value'] : value);

/** Reads JSON-LD in the compact shape that this library writes. No context is processed, so none is fetched. */
export function readJsonLd(node: Members): Entity {
  const id = textOf(node['@id']);
  const view = recordOf(node['hydra:view']);
  const self = textOf(view['@id']) ?? id;
  const state: Members = {};
  const links: EntityLink[] = [];
  const embedded = new Map<string, Entity[]>();
  const forms = readOperations(node);
  const addLink = (rel: string, href: unknown, templated = false) =>
    typeof href === 'string' && links.push({ rel, href, templated });

  addLink('self', self);
  for (const [rel, key] of Object.entries(PAGING_RELS)) addLink(rel, valueAt(view, [key, '@id']));
  for (const [key, value] of Object.entries(node)) {
    if (key.startsWith('@') || (key.startsWith('hydra:') && key !== 'hydra:search')) continue;
    const rel = key === 'hydra:search' ? 'search' : key;
    const targets = toList(value).filter(isNode);
    const isEmptyRel = hasScheme(key) || valueAt(toList(node['@context'])[0], [key, '@container']) === '@set';
    if (!targets.length && isEmptyRel && isList(value) && !value.length) embedded.set(rel, []);
    else if (!targets.length) put(state, key, literalOf(value));
    for (const target of targets) {
      if ('hydra:template' in target) addLink(rel, target['hydra:template'], true);
      else if (hasOnly(target, LINK_KEYS)) {
        addLink(rel, target['@id']);
      } else if (hasOnly(target, FORM_TARGET_KEYS)) forms.push(...readOperations(target));
      else if (!embedded.get(rel)?.push(readJsonLd(target))) embedded.set(rel, [readJsonLd(target)]);
    }
  }
  const members = 'hydra:member' in node ? recordsIn(node['hydra:member']).map(readJsonLd) : undefined;
  if (members) embedded.set('item', members);
  return { self, state, links, embedded, forms, members, total: node['hydra:totalItems'] };
}

function readOperations(node: Members): EntityForm[] {
  return recordsIn(node['hydra:operation']).map((operation) => ({
    name: String(operation['rdfs:label']),
    method: String(operation['hydra:method']),
    target: textOf(node['@id']) ?? '',
    contentType:
      textOf(valueAt(operation, ['hydra:expectsHeader', 'hydra:possibleValue'])) ?? 'application/json',
    fields: readClass(recordOf(operation['hydra:expects']), [], true),
  }));
}

function readClass(type: Members, outer: readonly string[], isRequired: boolean): EntityField[] {
  return recordsIn(type['hydra:supportedProperty']).flatMap((field) => {
    const property = recordOf(field['hydra:property']);
    const name = String(property['@id']).replace(/^.*[#/]/, '');
    const path = [...outer, decodeValue(name) ?? name];
    const required = isRequired && field['hydra:required'] === true;
    const range = recordOf(property['rdfs:range']);
    const isSeveral = 'shacl:minCount' in field;
    if ('hydra:supportedProperty' in range && !isSeveral) return readClass(range, path, required);
    const choices = valueAt(field, ['shacl:in', '@list']);
    return {
      path,
      required,
      value: literalOf(field['shacl:defaultValue']),
      type: textOf(range['@id'])?.replace('xsd:', '').toLowerCase(),
      isList: isSeveral,
      choices: isList(choices) ? choices : undefined,
      constraints: {
        minimum: field['shacl:minInclusive'],
        maximum: field['shacl:maxInclusive'],
        minLength: field['shacl:minLength'],
        maxLength: field['shacl:maxLength'],
        pattern: field['shacl:pattern'],
      },
    };
  });
}
