import { validate, validateQuery } from 'express-hypermedia';
import fc from 'fast-check';
import { z } from 'zod';
import { COLLECTION_JSON, HAL, HAL_FORMS, ION, JSON_API, JSON_LD, SIREN } from '../support/app';
import { check, text } from '../support/arbitraries';
import { usePlayground } from '../support/playground';

// What a client sent reaches the handler, or is refused with the cause, or is a control or a read-only field
// that the schema does not ask for.

const playground = usePlayground();
const FORM = 'application/x-www-form-urlencoded';
const QUERY = 'a query';

const TEXT = { type: 'string' };
const word = fc.stringMatching(/^[a-zé]{1,5}$/);
const reference = word.map((id) => `/people/${id}`);
const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
const same = (value) => value.map((sent) => ({ sent, received: sent }));
const refused = (...values) => fc.constantFrom(...values).map((sent) => ({ sent, isWrong: true }));

/** Kinds of field, each with what may be sent for it and what the handler must then get. */
const KINDS = {
  text: { json: TEXT, zod: z.string(), cases: same(text) },
  markdown: {
    json: { ...TEXT, format: 'markdown' },
    zod: z.string().meta({ format: 'markdown' }),
    cases: same(fc.oneof(fc.constant(''), text)),
  },
  count: {
    json: { type: 'integer', minimum: 0, default: 1 },
    zod: z.int().min(0).default(1),
    cases: fc.oneof({ weight: 5, arbitrary: same(fc.nat()) }, refused(-1, 'many')),
  },
  due: {
    json: { type: ['string', 'null'], format: 'date' },
    zod: z.iso.date().nullable(),
    isRequired: true,
    cases: fc.constantFrom({ sent: '', received: null }, { sent: '2030-01-31', received: '2030-01-31' }),
  },
  reference: { json: TEXT, zod: z.string(), cases: same(reference) },
  references: {
    json: { type: 'array', items: TEXT },
    zod: z.array(z.string()),
    cases: same(some(reference)),
  },
  address: {
    json: { type: 'object', properties: { city: TEXT } },
    zod: z.object({ city: z.string() }),
    cases: fc.oneof(
      { weight: 5, arbitrary: same(word.map((city) => ({ city }))) },
      refused({ city: ['a', 'b'] }),
    ),
  },
  lines: {
    json: { type: 'array', items: { properties: { sku: TEXT, qty: { type: 'integer', default: 1 } } } },
    zod: z.array(z.object({ sku: z.string(), qty: z.int().default(1) })),
    cases: some(word).map((skus) => ({
      sent: skus.map((sku) => ({ sku })),
      received: skus.map((sku) => ({ sku, qty: 1 })),
    })),
  },
  readOnly: {
    json: { ...TEXT, readOnly: true },
    zod: z.string().meta({ readOnly: true }),
    cases: reference.map((sent) => ({ sent, received: undefined })),
  },
};

const field = fc.constantFrom(...Object.keys(KINDS)).chain((kind) =>
  fc.record({
    kind: fc.constant(kind),
    one: KINDS[kind].cases,
    asControl: fc.boolean(),
    isMisspelt: fc.nat(11).map((roll) => roll === 0 && kind !== 'readOnly'),
  }),
);
const NAMES = ['ownerId', 'dueOn', 'shipTo', 'lineItems', 'author', 'title', 'links', 'data', 'method'];
const fields = fc.dictionary(fc.constantFrom(...NAMES), field, { minKeys: 1, maxKeys: 4 }).map((byName) =>
  Object.entries(byName).map(([name, { kind, one, asControl, isMisspelt }]) => ({
    ...one,
    kind,
    name,
    sentAs: isMisspelt ? name.toUpperCase() : name,
    // A control that the schema does not name is no input, so only state can be misspelt.
    asControl: asControl && !isMisspelt && /^(?:references?|address|lines|readOnly)$/.test(kind),
  })),
);

const mapOver = (value, change) => (Array.isArray(value) ? value.map(change) : change(value));
const byName = (list, valueOf = (sent) => sent) =>
  Object.fromEntries(list.map(({ sentAs, sent }) => [sentAs, valueOf(sent)]));
const isLink = ({ sent }) => typeof [sent].flat()[0] === 'string';

function leaves(name, value, member) {
  if (typeof value !== 'object') return [[name, value]];
  return Object.entries(value).flatMap(([key, inner]) =>
    leaves(Array.isArray(value) ? `${name}[${key}]` : member(name, key), inner, member),
  );
}

const halDocument = (state, controls) => ({
  ...byName(state),
  _links: {
    other: { href: '/o' },
    ...byName(controls.filter(isLink), (sent) => mapOver(sent, (href) => ({ href }))),
  },
  _embedded: byName(controls.filter((one) => !isLink(one))),
});
const formText = (state, controls) =>
  new URLSearchParams(
    [...state, ...controls].flatMap(({ sentAs, sent }) =>
      leaves(sentAs, sent, (name, key) => `${name}[${key}]`),
    ),
  ).toString();

/** Each writes what its specification says, and adds a link that no schema asks for. */
const WRITERS = {
  'application/json': (state, controls) => byName([...state, ...controls]),
  [FORM]: formText,
  [QUERY]: formText,
  [HAL]: halDocument,
  [HAL_FORMS]: halDocument,
  [SIREN]: (state, controls) => ({
    properties: byName(state),
    entities: controls.flatMap(({ name, sent }) =>
      [sent]
        .flat()
        .map((one) => ({ rel: [name], ...(typeof one === 'string' ? { href: one } : { properties: one }) })),
    ),
    links: [{ rel: ['other'], href: '/o' }],
  }),
  [ION]: (state, controls) => ({
    ...byName(state),
    ...byName(controls, (sent) => {
      const value = mapOver(sent, (one) => (typeof one === 'string' ? { href: one } : one));
      return typeof sent === 'string' ? value : { value };
    }),
    other: { href: '/o' },
  }),
  [JSON_LD]: (state, controls) => ({
    '@type': 'Thing',
    ...byName(state),
    ...byName(controls, (sent) =>
      mapOver(sent, (one) => (typeof one === 'string' ? { '@id': one } : { '@type': 'Part', ...one })),
    ),
    other: { '@id': '/o' },
  }),
  [JSON_API](state, controls) {
    const included = [];
    const identify = (one) => {
      if (typeof one === 'string') return { type: 'people', id: one };
      const identifier = { type: 'parts', id: String(included.length) };
      included.push({ ...identifier, attributes: one });
      return identifier;
    };
    const relationships = byName(controls, (sent) => ({
      links: { related: '/r' },
      data: mapOver(sent, identify),
    }));
    const other = { links: { related: '/o' }, data: { type: 'people', id: '1' } };
    return {
      data: { type: 'things', attributes: byName(state), relationships: { ...relationships, other } },
      included,
    };
  },
  [COLLECTION_JSON]: (state, controls) => ({
    template: {
      data: [...state, ...controls]
        .flatMap(({ sentAs, sent }) => leaves(sentAs, sent, (name, key) => `${name}.${key}`))
        .map(([name, value]) => ({ name, value })),
    },
  }),
};

function schemaFor(list, library, isStrict) {
  const members = (schemaOf) =>
    Object.fromEntries(list.map(({ name, kind }) => [name, schemaOf(KINDS[kind])]));
  if (library === 'zod') {
    return (isStrict ? z.strictObject : z.object)(
      members(({ zod, isRequired }) => (isRequired ? zod : zod.optional())),
    );
  }
  const required = list.filter(({ kind }) => KINDS[kind].isRequired).map(({ name }) => name);
  return { properties: members(({ json }) => json), required, additionalProperties: !isStrict };
}

const method = fc.constantFrom('POST', 'PUT', 'PATCH', 'DELETE');

test.each(Object.keys(WRITERS))('nothing is lost from %s', (type) =>
  check(
    fc.asyncProperty(
      fields,
      method,
      fc.constantFrom('json', 'zod'),
      fc.boolean(),
      async (list, method, library, isStrict) => {
        const schema = schemaFor(list, library, isStrict);
        const document = WRITERS[type](
          list.filter(({ asControl }) => !asControl),
          list.filter(({ asControl }) => asControl),
        );
        const answer =
          type === QUERY
            ? await playground.submit(validateQuery(schema), { path: `/x?${document}` })
            : await playground.submit(validate(schema, { urlencoded: true }), {
                method,
                headers: { 'Content-Type': type },
                body: type === FORM ? document : JSON.stringify(document),
              });

        const wrong = list.filter(({ isWrong, name, sentAs }) => isWrong || name !== sentAs);
        if (!wrong.length) {
          return expect(answer).toEqual(
            Object.fromEntries(list.map(({ name, received }) => [name, received])),
          );
        }
        expect(answer.status).toBe(type === QUERY ? 400 : 422);
        const blamed = answer.errors.map(({ pointer }) => decodeURIComponent(pointer).split(/[/[]/)[1]);
        expect(blamed).toEqual(expect.arrayContaining(wrong.map(({ sentAs }) => sentAs)));
        expect(wrong.flatMap(({ name, sentAs }) => [name, sentAs])).toEqual(expect.arrayContaining(blamed));
      },
    ),
    40,
  ),
);
