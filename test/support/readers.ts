import parseSiren from 'siren-parser';
import { COLLECTION_JSON, HAL, HAL_FORMS, ION, JSON_API, JSON_LD, SIREN } from './app';
import { expand, HYDRA, VOCAB } from './json-ld';
import { checkHal, checkIon } from './musts';

/*
 * A reader for each format, written from its specification and the rules in docs/formats.md. Each checks
 * the document and gives, for the whole tree: `hrefs`, every address that a client could follow or submit
 * to; `forms`, as "METHOD target"; and `leaves`, the scalars of the root's state.
 */

export const leavesOf = (value) =>
  typeof value === 'object' && value !== null ? Object.values(value).flatMap(leavesOf) : [value];

function readHal(document) {
  checkHal(document);
  const resources = (one) => [
    one,
    ...Object.values(one._embedded ?? {})
      .flat()
      .flatMap(resources),
  ];
  const templates = resources(document).flatMap((one) => Object.values(one._templates ?? {}));
  const links = resources(document).flatMap(({ _links: { curies, ...rest } = {} }) =>
    Object.values(rest).flat(),
  );
  const { _links, _embedded, _templates, ...state } = document;
  return {
    hrefs: [...links.map(({ href }) => href), ...templates.map(({ target }) => target)],
    forms: templates.map(({ method, target }) => `${method} ${target}`),
    leaves: leavesOf(state),
  };
}

function readSiren(document) {
  const entities = (one) => [one, ...(one.entities ?? []).flatMap(entities)];
  const all = entities(parseSiren(document));
  const actions = all.flatMap((one) => one.actions ?? []);
  return {
    hrefs: [...all.flatMap((one) => one.links ?? []), ...actions].map(({ href }) => href),
    forms: actions.map(({ method, href }) => `${method} ${href}`),
    leaves: leavesOf(document.properties),
  };
}

function readIon(document) {
  const links = checkIon(document);
  const isControl = (value) =>
    typeof value === 'object' && value !== null && ('href' in value || 'value' in value);
  return {
    hrefs: links.map(({ href }) => href),
    forms: links.filter(({ method }) => method).map(({ method, href }) => `${method} ${href}`),
    leaves: leavesOf(Object.values(document).filter((value) => !isControl(value))),
  };
}

async function readJsonLd(document) {
  const root = await expand(document);
  const children = (node) =>
    Object.entries(node).flatMap(([key, values]) => (key.startsWith('@') ? [] : values));
  const nodes = (node) => ('@value' in node ? [] : [node, ...children(node).flatMap(nodes)]);
  const isTerm = (id) => id.startsWith(VOCAB) || id.startsWith('http://www.w3.org/');
  const addressed = nodes(root).filter((node) => '@id' in node && !isTerm(node['@id']));
  const local = (node) => node['@id'].replace('http://shop.test', '');
  const values = (node) =>
    '@value' in node
      ? leavesOf(node['@value'])
      : '@id' in node || '@type' in node
        ? []
        : children(node).flatMap(values);
  const state = Object.entries(root).flatMap(([key, members]) => (key.startsWith(VOCAB) ? members : []));
  return {
    hrefs: addressed.map(local),
    forms: addressed.flatMap((node) =>
      (node[`${HYDRA}operation`] ?? []).map((one) => `${one[`${HYDRA}method`][0]['@value']} ${local(node)}`),
    ),
    leaves: state.flatMap(values),
  };
}

function readJsonApi({ data, included = [] }) {
  const all = [data, ...included];
  const identify = ({ type, id }) => JSON.stringify([type, id]);
  const relationships = all.flatMap((one) => Object.values(one.relationships ?? {}));
  const linked = new Set([data, ...relationships.flatMap((one) => one.data ?? [])].map(identify));
  expect(all.map(identify).sort()).toEqual([...linked].sort());
  for (const { type, attributes, relationships = {} } of all) {
    const names = [...Object.keys(attributes), ...Object.keys(relationships), 'id', 'type'];
    expect(new Set(names).size).toBe(names.length);
    for (const name of [type, ...names]) expect(name).toMatch(/^[a-zA-Z0-9]([\w-]*[a-zA-Z0-9])?$/);
  }
  const hrefs = [
    ...all.map((one) => one.links?.self),
    ...relationships.flatMap(({ links, meta }) => [
      links?.related,
      ...(meta?.links ?? []).map(({ href }) => href),
    ]),
  ];
  return {
    hrefs: hrefs.filter(Boolean),
    forms: [],
    leaves: leavesOf([data.attributes, data.meta?.state ?? {}]),
  };
}

function readCollectionJson({
  collection: {
    items: [item],
    links,
  },
}) {
  for (const { name, value } of item.data) {
    expect([typeof name, value === null || typeof value !== 'object']).toEqual(['string', true]);
  }
  return {
    hrefs: [item.href, ...links.map(({ href }) => href)],
    forms: [],
    leaves: item.data.map(({ value }) => value),
  };
}

export const READERS = {
  [HAL]: readHal,
  [HAL_FORMS]: readHal,
  [SIREN]: readSiren,
  [ION]: readIon,
  [JSON_LD]: readJsonLd,
  [JSON_API]: readJsonApi,
  [COLLECTION_JSON]: readCollectionJson,
};
