import { validate, validateQuery } from 'express-hypermedia';
import fc from 'fast-check';
import { COLLECTION_JSON, HAL_FORMS, ION, JSON_LD, SIREN } from '../support/app';
import { check, text } from '../support/arbitraries';
import { usePlayground } from '../support/playground';

const playground = usePlayground();
const FORM = 'application/x-www-form-urlencoded';

/** A schema together with a value that it accepts. */
const pair = (schema, value) => value.map((one) => [schema, one]);
const leaf = fc.oneof(
  pair(
    { type: 'string' },
    text.filter((one) => one.trim()),
  ),
  pair({ type: 'string', format: 'date' }, fc.constant('2030-01-31')),
  pair({ type: 'integer' }, fc.maxSafeInteger()),
  pair(
    { type: ['number', 'null'] },
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
  ),
  pair({ type: 'boolean', default: true }, fc.boolean()),
  pair({ enum: ['S', 'M', '2'] }, fc.constantFrom('S', '2')),
  pair({ enum: [0, 1.5] }, fc.constantFrom(0, 1.5)),
  pair({ type: 'array', items: { enum: [1, 2, 3] } }, fc.subarray([1, 2, 3], { minLength: 1 })),
  pair({ type: 'array', items: { type: 'string' } }, fc.array(text, { maxLength: 2 })),
);

const objectOf = (member) =>
  fc
    .dictionary(fc.stringMatching(/^[a-zé][a-zA-Z_-]{0,4}$/), member, { minKeys: 1, maxKeys: 4 })
    .map((members) => {
      const pick = (index) =>
        Object.fromEntries(Object.entries(members).map(([name, both]) => [name, both[index]]));
      return [
        { type: 'object', properties: pick(0), required: Object.keys(members), additionalProperties: false },
        pick(1),
      ];
    });

const at = (value, name) => name.split('.').reduce((parent, step) => parent[step], value);
const asText = (value) => (typeof value === 'object' ? JSON.stringify(value) : String(value));
const fillNested = (fields, value) =>
  Object.fromEntries(
    fields.map(({ name, members }) => [name, members ? fillNested(members, value[name]) : value[name]]),
  );

/** Each fills in the form that it finds in a document, using only the controls that the form offers. */
const CLIENTS = {
  [HAL_FORMS]: ({ _templates }, intended) =>
    Object.fromEntries(
      _templates.f.properties.map(({ name, options }) => {
        const offered = options?.inline.map((option) => option.value ?? option);
        return [
          name,
          options
            ? offered.filter((one) => [at(intended, name)].flat().map(String).includes(one))
            : asText(at(intended, name)),
        ];
      }),
    ),

  [SIREN]: ({ actions }, intended) =>
    Object.fromEntries(
      actions[0].fields.map(({ name, type, value }) => {
        const wanted = at(intended, name);
        if (!Array.isArray(value)) return [name, type === 'checkbox' ? wanted : asText(wanted)];
        const chosen = value.map((option) => option.value).filter((one) => [wanted].flat().includes(one));
        return [name, type === 'radio' ? chosen[0] : chosen];
      }),
    ),

  [ION]({ f, _f = f }, intended) {
    const read = (fields) => fields.map(({ name, form }) => ({ name, members: form && read(form.value) }));
    return fillNested(read(_f.value), intended);
  },

  [JSON_LD](document, intended) {
    const read = (expected) =>
      expected?.['hydra:supportedProperty']?.map(({ 'hydra:property': property }) => ({
        name: property['@id'].split('#')[1],
        members: read(property['rdfs:range']),
      }));
    return {
      '@context': document['@context'],
      ...fillNested(read(document['hydra:operation'][0]['hydra:expects']), intended),
    };
  },

  [COLLECTION_JSON]: ({ collection }, intended) => ({
    template: {
      data: collection.template.data.map(({ name }) => ({ name, value: asText(at(intended, name)) })),
    },
  }),
};

const encode = (fields) =>
  new URLSearchParams(
    Object.entries(fields).flatMap(([name, value]) => [value].flat().map((one) => [name, one])),
  ).toString();

test.each([
  [HAL_FORMS, 'POST', 'application/json'],
  [HAL_FORMS, 'POST', FORM],
  [HAL_FORMS, 'GET', FORM],
  [SIREN, 'POST', 'application/json'],
  [SIREN, 'POST', FORM],
  [ION, 'POST', 'application/json'],
  [JSON_LD, 'POST', JSON_LD],
  [COLLECTION_JSON, 'POST', COLLECTION_JSON],
])('a form in %s, sent by %s as %s, gives the intended values', (type, method, contentType) =>
  check(
    fc.asyncProperty(objectOf(fc.oneof(leaf, leaf, objectOf(leaf))), async ([schema, intended]) => {
      const { body: document } = await playground.fetchAs(type, { forms: { f: { method, schema } } });
      const fields = CLIENTS[type](document, intended);
      const body = contentType === FORM ? encode(fields) : JSON.stringify(fields);
      const received =
        method === 'GET'
          ? await playground.submit(validateQuery(schema), { path: `/x?${body}` })
          : await playground.submit(validate(schema, { urlencoded: true }), {
              method,
              headers: { 'Content-Type': contentType },
              body,
            });
      expect(received).toEqual(intended);
    }),
    40,
  ),
);
