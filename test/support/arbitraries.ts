import fc from 'fast-check';

/** Seeded, so that a failure can be repeated. `SEED` and `RUNS` widen the search. */
export const check = (property, runs = 100) =>
  fc.assert(property, { seed: Number(process.env.SEED ?? 2026), numRuns: Number(process.env.RUNS ?? runs) });

const NAMES_WITH_A_MEANING = `
  _links __links _embedded _templates href _href value __value rel method accepts type form etype self next
  @id @type @context @value @graph _@id hydra hydra:member xsd a:b _:b :c id meta state links attributes
  properties class constructor toJSON length 0 a.b a[0] a\\ a{} a/b a%20b _a%20b #x parent item search pay`
  .trim()
  .split(/\s+/);

export const text = fc.oneof(fc.string({ maxLength: 8 }), fc.string({ unit: 'binary', maxLength: 8 }));

/** `__proto__` is written like any key but refused as input, so it has tests of its own. */
export const key = fc
  .oneof(fc.constantFrom(...NAMES_WITH_A_MEANING, '', ' ', 'a b', 'a/ b'), text)
  .filter((name) => name !== '__proto__');

const record = (keys, values, maxKeys) => fc.dictionary(keys, values, { maxKeys, noNullPrototype: true });
const number = fc.oneof(
  fc.integer(),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
);
export const scalar = fc.oneof(
  text,
  number,
  fc.boolean(),
  fc.constant(null),
  fc.constant('http://forged.example/'),
);

const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.array(tie('json'), { maxLength: 3 }),
    record(key, tie('json'), 3),
  ),
}));

export const state = record(key, json, 6);

export const rel = fc.oneof(
  fc.constantFrom(
    'parent',
    'item',
    'next',
    'search',
    'value',
    'href',
    'type',
    'id',
    'lineItems',
    'c:a',
    'https://r.example/a',
    '@id',
    'a/b',
  ),
  fc.stringMatching(/^[a-zà-ÿ][a-zA-Z0-9_.-]{0,5}$/).filter((name) => name !== 'self'),
);

/** No `%`, so that decoding gives the text back, and nothing that would make a template or a dot segment. */
export const href = text.map((tail) => `/r${tail.replace(/[%{}#/]/g, '')}`);

const link = fc.oneof(href, fc.record({ href, title: text }));
const oneOrMany = (one) => fc.oneof(one, fc.array(one, { maxLength: 2 }), fc.constant(null));

const fieldSchema = fc.oneof(
  fc.record(
    {
      type: fc.constant('string'),
      title: text,
      maxLength: fc.nat(9),
      format: fc.constantFrom('email', 'date-time', 'textarea'),
      pattern: fc.constant('a'),
    },
    { requiredKeys: ['type'] },
  ),
  fc.record({ type: fc.constantFrom('integer', 'number'), minimum: fc.nat(9) }),
  fc.constantFrom(
    {},
    { type: 'boolean' },
    { enum: ['S', 1, true] },
    { type: 'array' },
    { type: 'array', items: { enum: ['S'] } },
    { properties: { b: {} } },
  ),
);

const form = fc.record({
  method: fc.constantFrom('GET', 'POST', 'PUT', 'PATCH', 'DELETE'),
  target: href,
  title: text,
  schema: fc.record({ properties: record(key, fieldSchema, 3) }),
  values: state,
});

export const { representation } = fc.letrec((tie) => {
  const members = {
    type: text,
    title: text,
    state,
    links: fc
      .tuple(record(rel, oneOrMany(link), 3), fc.option(href))
      .map(([links, self]) => ({ ...links, self })),
    forms: record(fc.constantFrom('pay', 'parent', 'search', 'value', 'a b'), form, 2),
  };
  const embedded = record(rel, oneOrMany(tie('representation')), 2);
  return {
    representation: fc.oneof(
      { maxDepth: 2 },
      fc.record(members, { requiredKeys: ['state', 'links'], noNullPrototype: true }),
      fc.record({ ...members, embedded }, { noNullPrototype: true }),
    ),
  };
});

export const CURIES = { c: 'https://c.example/{rel}' };
