import { ALL_TYPES, get, HAL, JSON_TYPES, mistakeIn, render, serving } from '../support/app';

function deepFreeze(value) {
  if (typeof value === 'object' && value) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

const nested = (depth) => (depth ? { embedded: { child: nested(depth - 1) } } : {});
const many = (member) => Array.from({ length: 20 }, () => member);

describe('state', () => {
  class User {
    name = 'u1';
    password = 'hunter2';
    toJSON() {
      return { name: this.name };
    }
  }

  test.each(ALL_TYPES)('goes through toJSON, with BigInt and Date as strings, in %s', async (type) => {
    const embedded = { one: { state: { id: 9007199254740993n, at: new Date(0), user: new User() } } };
    const state = { id: 9007199254740993n, at: new Date(0), users: [new User()] };
    for (const representation of [{ state: new User(), embedded }, { state }]) {
      expect((await get(serving(representation), '/x', type).expect(200)).text).not.toContain('hunter2');
    }
    const { text } = await get(serving({ state }), '/x', type);
    expect(text).toMatch(/[">]9007199254740993["<]/);
    expect(text).toContain('1970-01-01T00:00:00.000Z');
  });

  test('is what JSON.stringify writes', async () => {
    const state = Object.assign(Object.create({ inherited: 1 }), {
      gone: undefined,
      method() {},
      numbers: [NaN, -0, 1e21, undefined, Object(5)],
      text: 'a"\\\n\u2028é😀\ud800',
      long: 'x'.repeat(100_000),
      map: new Map([[1, 2]]),
      keyed: { toJSON: (key) => key },
    });
    const { _links, ...written } = await render({ state });
    expect(written).toEqual(JSON.parse(JSON.stringify(state)));
  });

  test.each(JSON_TYPES)('keeps a key called __proto__ in %s', async (type) => {
    const { text } = await get(serving({ state: JSON.parse('{"__proto__":"kept"}') }), '/x', type);
    expect(text).toMatch(/"__proto__"(:|,"value":)"kept"/);
  });

  test.each(ALL_TYPES)('may be frozen and shared, in %s', async (type) => {
    const member = { state: { a: { b: [1] } }, links: { self: '/m', list: ['/a'] } };
    const form = { method: 'PUT', schema: { properties: { a: { default: 1 } } }, values: { a: 2 } };
    const app = serving(
      deepFreeze({ state: { _links: 1 }, embedded: { item: many(member) }, forms: { form }, collection: {} }),
    );
    const first = await get(app, '/x', type).expect(200);
    expect((await get(app, '/x', type)).text).toBe(first.text);
  });

  test.each(ALL_TYPES)('is unchanged, and an absent link leaves no trace, in %s', async (type) => {
    const state = { link: 'x', links: ['y'], data: 1, nickname: null };
    const representation = {
      state,
      links: { manager: null },
      embedded: { manager: false },
      forms: { manager: undefined },
    };
    const { text, headers } = await get(serving(representation), '/x', type).expect(200);
    expect(text + headers.link).not.toContain('manager');
    for (const key of Object.keys(state)) expect(text).toContain(`"${key}`);
  });
});

describe('a cycle', () => {
  function cycle() {
    const order = { links: { self: '/orders/7' }, embedded: {} };
    order.embedded.customer = {
      links: { self: '/customers/3' },
      embedded: { latest: order, orders: [order] },
    };
    return order;
  }

  test('ends in a link', async () => {
    expect((await render(cycle()))._embedded.customer._links).toEqual({
      self: { href: '/customers/3' },
      latest: { href: '/orders/7' },
      orders: [{ href: '/orders/7' }],
    });
  });

  test.each(ALL_TYPES)('is written in %s', async (type) => {
    expect((await get(serving(cycle()), '/x', type).expect(200)).text).toContain('/customers/3');
  });

  test('through a long list ends in a link to the root', async () => {
    const root = { embedded: {} };
    root.embedded.item = many({ embedded: { up: root } });
    expect((await render(root))._embedded.item[19]).toEqual({ _links: { up: { href: '/x' } } });
  });

  test('is not the same resource embedded twice', async () => {
    const twin = { state: { a: 1 } };
    expect((await render({ embedded: { a: twin, b: [twin, twin] } }))._embedded).toEqual({
      a: { a: 1 },
      b: [{ a: 1 }, { a: 1 }],
    });
  });
});

describe('a mistake', () => {
  const loop = { state: {} };
  loop.state.inner = { back: loop.state };
  const homeless = { embedded: {} };
  homeless.embedded.again = homeless;

  test.each([
    [undefined, 'the representation is undefined'],
    [[], 'the representation is an array'],
    [Promise.resolve({}), 'the representation is a Promise (is an await missing?)'],
    [{ link: {} }, 'link is not a known key. Use type, title, state, links,'],
    [
      { data: {}, embeds: {} },
      'data is not a known key. What express-hal calls data, embeds and code is state, embedded',
    ],
    [{ state: [1] }, 'state is an array'],
    [{ state: new Date(0) }, 'state is "1970'],
    [loop, 'state.inner.back contains itself'],
    [{ type: 5 }, 'type is 5. Give a string.'],
    [{ links: ['/a'] }, 'links is an array'],
    [{ links: { 'a b': '/a' } }, 'links.a b is not a valid rel'],
    [{ links: { a: '' } }, 'links.a has no href'],
    [{ links: { a: { href: '/a', title: 5 } } }, 'links.a.title is 5'],
    [{ links: { a: { href: '/a{?b-c}', templated: true } } }, 'links.a says it is templated'],
    [{ links: { self: ['/a'] } }, 'links.self is an array'],
    [
      { embedded: { lines: [{}, null, { links: { self: {} } }] } },
      'embedded.lines[2].links.self has no href. Give a string, a URL or { href }.',
    ],
    [{ embedded: { lines: [...many({}), { id: 1 }] } }, 'embedded.lines[20].id is not a known key'],
    [{ embedded: { homeless } }, 'embedded.homeless.embedded.again embeds itself and has no self link'],
    [{ embedded: { a: { forms: { pay: { method: 'POST' } } } } }, 'embedded.a.forms.pay.target is missing'],
    [{ forms: { pay: {} } }, 'forms.pay.method is undefined'],
    [{ forms: { pay: { method: 'POST', fields: [] } } }, 'forms.pay.fields is not a known key'],
    [{ forms: { pay: { method: 'GET', target: '/a{?b}' } } }, 'forms.pay.target is a template'],
    [
      { forms: { pay: { method: 'POST', schema: { $ref: '#/nowhere' } } } },
      'forms.pay.schema has the $ref "#/nowhere"',
    ],
    [{ forms: { 1: { method: 'POST' } } }, 'forms.1 is not a valid form name'],
    [{ collection: { total: -1 } }, 'collection.total is -1'],
    [{ collection: {}, embedded: { item: {} } }, 'collection has its members in embedded.item'],
    [{ version: {} }, 'version is an object'],
  ])('%#: is a TypeError that names the place', async (representation, message) => {
    expect(await mistakeIn(representation)).toContain(`TypeError: res.hal: ${message}`);
  });

  test.each(ALL_TYPES)('deep in a long list leaves the response untouched, in %s', async (type) => {
    const app = serving((req, res) => {
      const before = res.getHeaderNames();
      try {
        res.hal({ links: { a: '/a' }, embedded: { other: [...many({}), { links: { b: {} } }] }, version: 1 });
      } catch {
        res.json({ added: res.getHeaderNames().length - before.length });
      }
    });
    expect(JSON.parse((await get(app, '/x', type)).text)).toEqual({ added: 0 });
  });

  test('embedding may go 32 deep, and no deeper', async () => {
    expect(JSON.stringify(await render(nested(32), HAL)).match(/child/g)).toHaveLength(32);
    expect(await mistakeIn(nested(33))).toMatch(
      /^RangeError: res.hal: (embedded.child.){32}embedded.child is embedded more than 32/,
    );
  });
});
