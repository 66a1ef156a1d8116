import { defineResource, resourceRouter, route } from 'express-hypermedia';
import fc from 'fast-check';
import { key } from './arbitraries';

/*
 * A blueprint is plain data, so that a failing one can be shrunk and read. `build` makes its definitions, its rows
 * and its routers.
 */

const $defs = (Address) => ({
  Address,
  Tree: {
    type: 'object',
    properties: { value: { type: 'integer' }, kids: { type: 'array', items: { $ref: '#/$defs/Tree' } } },
    required: ['value'],
    additionalProperties: false,
  },
});

/** Two schemas with one name, each with a value that the other refuses. */
const ADDRESSES = [
  [{ type: 'object', properties: { city: { type: 'string' } }, required: ['city'] }, { city: 'Braga' }],
  [{ type: 'object', properties: { href: { type: 'integer' } }, required: ['href'] }, { href: 4 }],
];

/** A schema, the values that rows have, and a value that it refuses. */
const kindsFor = (address) => ({
  text: [{ type: 'string' }, ['a "b"', 'é'], 5],
  count: [{ type: 'integer' }, [0, 7], 'x'],
  choice: [{ enum: ['open', 'paid'] }, ['open', 'paid'], 'lost'],
  nullable: [{ type: ['boolean', 'null'] }, [null, true], 'x'],
  date: [{ type: 'string', format: 'date-time' }, [new Date(0), new Date(1e12)], 5],
  big: [{ type: 'string', pattern: '^\\d+$' }, [2n ** 70n, 1n], 'x'],
  tags: [{ type: 'array', items: { type: 'string' } }, [[], ['a']], 'x'],
  gaps: [{ type: 'array', items: { type: ['integer', 'null'] } }, [[1, null], [1]], 'x'],
  grid: [{ type: 'array', items: { type: 'array' } }, [[[1]], []], 'x'],
  map: [{ type: 'object', additionalProperties: { type: 'integer' } }, [{ '@id': 1, value: 2 }, {}], 'x'],
  address: [{ $ref: '#/$defs/Address' }, [address, address], 'x'],
  maybeAddress: [{ anyOf: [{ $ref: '#/$defs/Address' }, { type: 'null' }] }, [null, address], 'x'],
  tree: [{ $ref: '#/$defs/Tree' }, [{ value: 1, kids: [{ value: 2, kids: [] }] }, { value: 3 }], 'x'],
});

const RELS = ['parent', 'value', 'href', 'type', 'id', 'search', 'next', 'item', 'c:a', 'c-a', 'd:a', 'a/b'];
const rel = fc.constantFrom(...RELS, 'https://r.example/a', 'ownerId', 'owner_id');
const small = fc.nat(2);
const named = (names, values, maxKeys) => fc.dictionary(names, values, { maxKeys, noNullPrototype: true });

const field = fc.record({
  name: fc
    .oneof(key, rel, fc.constantFrom('placedAt', 'user_ID'))
    .filter((name) => /\w/.test(name) && name !== 'toJSON'),
  kind: fc.constantFrom(...Object.keys(kindsFor({}))),
  source: fc.constantFrom('same', 'renamed', 'computed'),
  isOptional: fc.boolean(),
  isInView: fc.boolean(),
});

const type = fc.record({
  fields: fc.uniqueArray(field, {
    maxLength: 5,
    selector: ({ name }) => name.toLowerCase().replace(/[\W_]/g, ''),
  }),
  case: fc.constantFrom(undefined, 'snake', 'kebab', 'camel'),
  typedBy: fc.constantFrom('schema', 'schema', 'forms', 'nothing', 'rows'),
  address: fc.nat(1),
  links: named(
    rel,
    fc.tuple(fc.constantFrom('route', 'nullable', 'constant', 'template', 'list', 'computed'), small),
    3,
  ),
  embeds: named(
    rel,
    fc.record({ to: small, isList: fc.boolean(), isDeclared: fc.boolean(), inView: fc.boolean() }),
    2,
  ),
  action: fc.record({ name: fc.constantFrom('pay', 'parent', 'value', 'a b'), returns: fc.option(small) }),
  paging: fc.constantFrom(undefined, 'page', 'offset', 'cursor'),
  hasSelf: fc.constantFrom(true, true, true, false),
});

export const blueprint = fc.array(type, { minLength: 1, maxLength: 3 });

export const CURIES = { c: 'https://c.example/{rel}', d: '/docs#{rel}' };

const LINKS = {
  route: (other) => route(`/t${other}/:id`).with({ id: 'serial' }),
  nullable: (other) => route(`/t${other}/:id`).with({ id: 'otherId' }),
  constant: () => ({ href: '/about', title: 'About' }),
  template: (other) => [`/find{?q}`, '/find/{q}', '/find{?q}'][other],
  list: () => ['/a', '/b{?c}'],
  computed: () => (row) => (row.serial === 1 ? ['/a'] : '/b'),
};

export function build(types) {
  const parts = types.map((one, index) =>
    buildType(
      one,
      index,
      (other) => other % types.length,
      () => parts,
    ),
  );
  for (const { rows, embeds } of parts) {
    for (const [property, { to, isList }] of embeds) {
      const others = parts[to % parts.length].rows;
      // A row with no address cannot end a cycle in a link, so it is embedded without embeds of its own.
      const related = types[to % parts.length].hasSelf ? others : others.map((row) => row.bare());
      rows.forEach((row, index) => Object.assign(row, { [property]: isList ? related : related[1 - index] }));
    }
  }
  return parts;
}

function buildType(given, index, wrap, partsOf) {
  const { typedBy, hasSelf, action, paging } = given;
  const [address, addressValue] = ADDRESSES[given.address];
  const kinds = kindsFor(addressValue);
  const isMapped = typedBy !== 'rows';
  const fields = given.fields.map((one, position) => ({
    ...one,
    property: one.source === 'same' || !isMapped ? one.name : `column${position}`,
  }));
  const embeds = Object.entries(given.embeds).map(([name, embed], position) => [
    `related${position}`,
    { name, ...embed },
  ]);
  const plainRow = (serial) => ({
    serial,
    otherId: serial === 1 ? 2 : null,
    passwordHash: 'hidden',
    ...Object.fromEntries(
      fields
        .filter((one) => serial === 1 || !one.isOptional)
        .map((one) => [one.property, kinds[one.kind][1][serial - 1]]),
    ),
  });
  const rows = [1, 2].map((serial) =>
    Object.defineProperty(plainRow(serial), 'bare', { value: () => plainRow(serial) }),
  );
  const schema = {
    $defs: $defs(address),
    type: 'object',
    properties: Object.fromEntries(fields.map((one) => [one.name, kinds[one.kind][0]])),
    required: fields.filter((one) => !one.isOptional).map((one) => one.name),
  };
  const sourceOf = ({ source, property }) => (source === 'computed' ? (row) => row[property] : property);
  const reference = (other) => () => partsOf()[wrap(other)].definition;
  const input = { type: 'object', properties: { submitted: { type: 'integer' } }, required: ['submitted'] };
  const self = route(`/t${index}/:id`).with({ id: 'serial' });
  const definition = defineResource({
    type: ['Order', 'order', 'shop:Café'][index],
    fields: isMapped ? Object.fromEntries(fields.map((one) => [one.name, sourceOf(one)])) : undefined,
    omit: ['passwordHash'],
    case: given.case,
    schema:
      typedBy === 'schema'
        ? { ...schema, properties: { ...schema.properties, passwordHash: {} } }
        : undefined,
    links: {
      self: hasSelf && self,
      ...Object.fromEntries(
        Object.entries(given.links).map(([name, [kind, other]]) => [name, LINKS[kind](wrap(other))]),
      ),
    },
    embedded: Object.fromEntries(
      embeds.map(([from, { name, to, isList, isDeclared, inView }]) => [
        name,
        {
          resource: reference(to),
          from,
          view: inView ? 'brief' : undefined,
          many: isDeclared || name in given.links ? isList : undefined,
        },
      ]),
    ),
    views: {
      brief: {
        fields: isMapped ? fields.filter((one) => one.isInView).map((one) => one.name) : undefined,
        embedded: [],
      },
    },
    forms: hasSelf
      ? {
          [action.name]: {
            method: 'POST',
            target: route(`/t${index}/:serial/action`),
            schema: input,
            when: (row) => row.serial === 1,
            returns: action.returns === null ? undefined : reference(action.returns),
          },
          remove: { method: 'DELETE', permit: (row) => row.serial === 1 },
        }
      : undefined,
    collection: {
      href: `/t${index}`,
      view: paging && 'brief',
      paging: paging && { by: paging },
      forms: { create: { method: 'POST', schema: typedBy === 'forms' ? schema : input } },
    },
  });
  const first = JSON.parse(
    JSON.stringify(plainRow(1), (_, value) => (typeof value === 'bigint' ? String(value) : value)),
  );
  const router = () =>
    resourceRouter(definition, {
      ...(hasSelf && {
        load: ({ params }) => rows.find((row) => String(row.serial) === (params.id ?? params.serial)),
      }),
      list: () => (paging === 'cursor' ? { rows, next: 'more' } : { rows, total: 45 }),
      forms: {
        create: () => rows[0],
        ...(hasSelf && {
          [action.name]: ({ row }) =>
            action.returns === null ? row : partsOf()[wrap(action.returns)].rows[0],
          remove: () => undefined,
        }),
      },
    });
  return {
    definition,
    router,
    rows,
    embeds,
    path: `/t${index}`,
    hasSelf,
    creation:
      typedBy === 'forms'
        ? Object.fromEntries(fields.map((one) => [one.name, first[one.property]]))
        : { submitted: 1 },
    /** Changes that make the first row break its own schema. */
    faults: ['schema', 'forms'].includes(typedBy)
      ? fields.map((one) => ({ [one.property]: kinds[one.kind][2] }))
      : [],
  };
}
