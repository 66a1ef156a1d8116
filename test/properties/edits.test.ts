import { defineResource, resourceRouter, route } from 'express-hypermedia';
import fc from 'fast-check';
import { ALL_TYPES, appWith, HAL_FORMS, ION, JSON_TYPES, listen, SIREN } from '../support/app';
import { check } from '../support/arbitraries';
import { KINDS, LIBRARIES, transforms } from '../support/edited-fields';

const NAMES = Object.keys(KINDS);
const [no, yes] = [() => false, () => true];
const RULES = { locked: { write: no }, hidden: { read: no }, writeOnly: { read: no, write: yes } };
const snake = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** A definition, one caller's access to it, and a row. */
const worlds = fc
  .record({
    names: fc.subarray(NAMES, { minLength: 2 }),
    isStrict: fc.boolean(),
    keyCase: fc.constantFrom(undefined, 'snake'),
    hasValues: fc.boolean(),
    method: fc.constantFrom('PUT', 'PUT', 'PATCH'),
    rules: fc.dictionary(fc.constantFrom(...NAMES), fc.constantFrom(...Object.keys(RULES)), { maxKeys: 3 }),
    stored: fc.record(Object.fromEntries(NAMES.map((name) => [name, KINDS[name].stored]))),
    other: fc.record(Object.fromEntries(NAMES.map((name) => [name, KINDS[name].stored]))),
  })
  .map((world) => {
    // A required field that the caller may write but not read must be sent each time, as a required secret must.
    const applies = ([name, rule]) =>
      world.names.includes(name) && !(rule === 'writeOnly' && KINDS[name].isRequired);
    return { ...world, rules: Object.fromEntries(Object.entries(world.rules).filter(applies)) };
  });

const mayRead = ({ rules }, name) => rules[name] === undefined || rules[name] === 'locked';
const mayWrite = ({ rules }, name) => rules[name] === undefined || rules[name] === 'writeOnly';

/** The row, or with `isTwin` one that differs from it in all that is hidden from the caller. */
function rowOf(world, isTwin = false) {
  const hidden = isTwin ? 'hidden-two' : 'hidden-one';
  const valueOf = (name) => {
    const value = (isTwin && !mayRead(world, name) ? world.other : world.stored)[name];
    return KINDS[name].hide ? KINDS[name].hide(value, hidden) : value;
  };
  const entries = world.names.map((name) => [name, valueOf(name)]).filter(([, value]) => value !== undefined);
  return { id: 1, token: hidden, ...JSON.parse(JSON.stringify(Object.fromEntries(entries))) };
}

let server, router, row, calls;
const app = appWith((app) => app.use((req, res, next) => router(req, res, next)));
beforeAll(async () => (server = await listen(app)));
afterAll(() => server.close());

function serve(library, world) {
  const { names, isStrict, keyCase, hasValues, method, rules } = world;
  const schema = LIBRARIES[library](names, isStrict);
  const values = hasValues ? (row) => row : undefined;
  const thing = route('/things/:id');
  const Thing = defineResource({
    type: 'Thing',
    case: keyCase,
    omit: ['token'],
    access: Object.fromEntries(Object.entries(rules).map(([name, rule]) => [name, RULES[rule]])),
    links: { self: thing },
    forms: {
      edit: { method, schema, values },
      copy: { method: 'POST', target: thing.child('/copy'), schema, values },
    },
    collection: { href: '/things', forms: { create: { method: 'POST', schema } } },
  });
  const record = ({ input }) => void calls.push({ input });
  router = resourceRouter(Thing, {
    load: () => row,
    list: () => ({ rows: [row] }),
    forms: {
      edit({ input, changes }) {
        calls.push({ input, changes });
        // An open schema lets any other name through, and a table would have no column for it.
        return {
          ...row,
          ...Object.fromEntries(Object.entries(changes).filter(([name]) => names.includes(name))),
        };
      },
      copy: record,
      create: record,
    },
  });
  row = rowOf(world);
}

async function send(
  method,
  body,
  { type = 'application/json', accept = HAL_FORMS, path = '/things/1' } = {},
) {
  calls = [];
  const isForm = body instanceof FormData;
  const response = await fetch(server.origin + path, {
    method,
    headers: { accept, ...(body === undefined || isForm ? {} : { 'content-type': type }) },
    body: isForm || typeof body === 'string' ? body : JSON.stringify(body),
  });
  const { date, ...headers } = Object.fromEntries(response.headers);
  if (app.errors.length) throw app.errors.pop();
  return { status: response.status, headers, text: await response.text(), ...calls[0] };
}

const read = async (accept, path) => (await send('GET', undefined, { accept, path })).text;
const methodsOf = ({ method }) => (method === 'PUT' ? ['PUT', 'PATCH'] : ['PATCH']);

/** What each format's client sends when nobody has touched the form. */
const UNTOUCHED = {
  [HAL_FORMS]: ({ _templates }) =>
    Object.fromEntries(
      (_templates.edit.properties ?? []).map(({ name, value, options }) => [
        name,
        options ? (options.selectedValues ?? []) : (value ?? ''),
      ]),
    ),
  [SIREN]: ({ actions }) =>
    Object.fromEntries(
      (actions.find(({ name }) => name === 'edit').fields ?? []).map(({ name, value }) => [
        name,
        value ?? '',
      ]),
    ),
  [ION]: ({ edit }) => fromIon(edit.value),
};

const fromIon = (fields) =>
  Object.fromEntries(
    fields.flatMap(({ name, value, form }) =>
      form ? [[name, fromIon(form.value)]] : value === undefined ? [] : [[name, value]],
    ),
  );

function asMultipart(controls) {
  const form = new FormData();
  for (const [name, value] of Object.entries(controls)) {
    for (const one of [value].flat()) form.append(name, one);
  }
  return form;
}

/** Storing either `changes` or `input` must give this row. */
function expectStored({ status, text, input, changes }, changed) {
  expect([status, status === 200 || text]).toEqual([200, true]);
  expect(changes).toEqual(changed);
  expect(Object.keys(changes)).toEqual(Object.keys(changed));
  expect({ ...row, ...input }).toEqual({ ...row, ...changed });
}

const edits = fc
  .constantFrom(...NAMES.filter((name) => KINDS[name].sent))
  .chain((name) => fc.tuple(fc.constant(name), KINDS[name].sent));

describe.each(Object.keys(LIBRARIES))('with %s', (library) => {
  test('a document that is sent back, or a form that is submitted untouched, changes nothing', async () => {
    const property = fc.asyncProperty(worlds, async (world) => {
      serve(library, world);
      for (const type of JSON_TYPES) {
        const document = await read(type);
        for (const method of methodsOf(world)) expectStored(await send(method, document, { type }), {});
        const controls = UNTOUCHED[type]?.(JSON.parse(document));
        if (controls) expectStored(await send(world.method, controls), {});
        if (type === HAL_FORMS && world.names.includes('photo') && Object.keys(controls).length) {
          expectStored(await send(world.method, asMultipart(controls)), {});
        }
      }
    });
    await check(property, 12);
  });

  test('an edit of one field changes only that field, and is refused exactly when the form lacks it', async () => {
    const property = fc.asyncProperty(worlds, edits, async (given, [name, value]) => {
      const world = { ...given, names: [...new Set([...given.names, name])] };
      serve(library, world);
      const { _templates, ...document } = JSON.parse(await read(HAL_FORMS));
      const isOffered = (_templates.edit.properties ?? []).some((field) => field.name.split('.')[0] === name);
      expect(isOffered).toBe(mayWrite(world, name));

      const key = world.keyCase ? snake(name) : name;
      const after = KINDS[name].after?.(value, row[name], transforms(library)) ?? value;
      for (const method of methodsOf(world)) {
        const response = await send(method, { ...(method === 'PUT' && document), [key]: value });
        if (isOffered) expectStored(response, { [name]: after });
        else {
          expect([response.status, response.input, JSON.parse(response.text).detail]).toEqual([
            403,
            undefined,
            `You are not permitted to set "${key}".`,
          ]);
        }
      }
    });
    await check(property, 50);
  });

  test('two rows that differ only in what is hidden get the same answers, and keep what the caller may not write', async () => {
    const spellings = fc.constantFrom(
      ...[...NAMES, 'token'].flatMap((name) => [name, snake(name), name.toUpperCase(), `${name}[]`]),
      'smtp.password',
      'smtp[host]',
    );
    const guesses = fc.oneof(
      fc.constantFrom('hidden-one', 'hidden-two', null, '', { password: 'hidden-one' }, [
        { id: 7, qty: 1, key: 'hidden-one' },
      ]),
      ...NAMES.map((name) => KINDS[name].stored),
    );
    const bodies = fc.array(fc.dictionary(spellings, guesses, { maxKeys: 2 }), {
      minLength: 2,
      maxLength: 2,
    });

    const property = fc.asyncProperty(worlds, bodies, async (world, generated) => {
      serve(library, world);
      const own = rowOf(world);
      const rightGuesses = Object.keys(own).flatMap((name) =>
        name === 'token' || !mayWrite(world, name) ? { [name]: own[name] } : [],
      );
      const { _templates, ...document } = JSON.parse(await read(HAL_FORMS));
      const requests = [
        ...ALL_TYPES.map((accept) => ['GET', undefined, { accept }]),
        ['GET', undefined, { path: '/things' }],
        ...[...generated, ...rightGuesses].flatMap((body) => [
          ['PATCH', body],
          [world.method, { ...document, ...body }],
          ['POST', { ...UNTOUCHED[HAL_FORMS]({ _templates }), ...body }, { path: '/things/1/copy' }],
        ]),
      ];
      for (const request of requests) {
        const answers = [];
        for (const isTwin of [false, true]) {
          row = rowOf(world, isTwin);
          const { input, changes, ...answer } = await send(...request);
          answers.push(answer);
          for (const name of world.names.filter((one) => !mayWrite(world, one))) {
            expect([{ ...row, ...input }[name], { ...row, ...changes }[name]]).toEqual([
              row[name],
              row[name],
            ]);
          }
        }
        expect(answers[0]).toEqual(answers[1]);
      }
    });
    await check(property, 12);
  });
});
