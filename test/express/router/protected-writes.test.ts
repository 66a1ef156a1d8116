import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { defineResource, resourceRouter, route } from 'express-hypermedia';
import * as v from 'valibot';
import { z } from 'zod';
import { ALL_TYPES, JSON_API } from '../../support/app';
import { editable, thing } from '../../support/editable';

const isOwner = (row, role) => role === 'owner';
const OWNER = { Role: 'owner' };
const name = z.string();
const ROW = { name: 'a', hourlyRate: 8765 };
const schema = z.object({ name, hourlyRate: z.number().default(10) });

/** `edit`, an action and the collection's `create`, all with one schema. */
function staff(rule, form = { schema }, spec = {}) {
  return editable(ROW, form, {
    access: { hourlyRate: rule },
    forms: { rehire: { method: 'POST', target: thing.child('/rehire'), ...form } },
    collection: { href: '/things', forms: { create: { method: 'POST', ...form, values: () => ROW } } },
    ...spec,
  });
}
const [REHIRE, LIST] = [{ path: '/things/1/rehire' }, { path: '/things' }];
const namesIn = ({ properties }) => properties.map((field) => field.name);

describe('a field that the caller may read but not write', () => {
  const { send, read } = staff({ write: isOwner }, { schema, choices: { hourlyRate: [{ value: 10 }] } });

  test('is absent from each of their forms', async () => {
    for (const [headers, names] of [
      [{}, ['name']],
      [OWNER, ['name', 'hourlyRate']],
    ]) {
      const { _templates, _embedded } = (await read({ ...LIST, ...headers })).body;
      const forms = [_templates.create, ...Object.values(_embedded.item[0]._templates)];
      expect(forms.map(namesIn)).toEqual([names, names, names]);
    }
  });

  test.each([
    ['put', 11, {}],
    ['put', '', {}],
    ['patch', null, {}],
    ['post', 11, REHIRE],
    ['post', 11, LIST],
  ])('is refused in a %s as %j', async (method, hourlyRate, where) => {
    const { status, body, input } = await send(method, { name: 'a', hourlyRate }, where);
    expect([status, body.errors, input]).toEqual([
      403,
      [{ pointer: '#/hourlyRate', detail: 'You are not permitted to set "hourlyRate".' }],
      undefined,
    ]);
  });

  test.each([[{}], [{ hourlyRate: 8765 }], [{ hourlyRate: '8765' }]])(
    'keeps what is stored with %j',
    async (rate) => {
      const { input, changes } = await send('put', { name: 'a', ...rate });
      expect([input, changes]).toEqual([ROW, {}]);
      expect((await send('post', { name: 'a', ...rate }, REHIRE)).input).toEqual({ name: 'a' });
    },
  );

  test('gets its default on creation', async () => {
    expect((await send('post', { name: 'b' }, LIST)).input).toEqual({ name: 'b', hourlyRate: 10 });
  });
});

describe('a field that the caller may not read', () => {
  test.each(ALL_TYPES)('is nowhere in %s, though values gives it', async (Accept) => {
    const { read } = staff({ read: isOwner }, { schema, values: (row) => row });
    for (const where of [{}, LIST]) {
      expect((await read({ Accept, ...where })).text).not.toMatch(/hourlyRate|8765/);
    }
    expect((await read({ Accept, ...OWNER })).text).toMatch(/8765/);
  });

  test.each(['rate', 'hourlyRate', 'Hourly-Rate', 'rate[]', 'rate.net'])(
    'is refused as %s, even by an open schema that lacks it',
    async (key) => {
      const spec = {
        fields: { id: 'id', name: 'name', rate: 'hourlyRate' },
        access: { rate: { read: isOwner } },
      };
      const { send } = staff(undefined, { schema: { properties: { name: {} } } }, spec);
      for (const where of [REHIRE, LIST]) {
        expect((await send('post', { [key]: 8765 }, where)).status).toBe(403);
      }
      expect((await send('patch', { [key]: 1 })).changes ?? {}).toEqual({});
    },
  );

  test('is not suggested for a misspelling', async () => {
    const { text } = await staff({ read: isOwner }).send('patch', { hourly_rate: 1 });
    expect(text).not.toContain('hourlyRate');
  });

  const isEven = (rate) => rate > 0 && rate % 2 === 0;
  test.each([
    ['a bound', z.object({ name, hourlyRate: z.number().gt(5) })],
    ['a refinement', z.object({ name, hourlyRate: z.number().refine(isEven) })],
    [
      'an example',
      toStandardJsonSchema(
        v.object({ name: v.string(), hourlyRate: v.pipe(v.number(), v.check(isEven), v.examples([2])) }),
      ),
    ],
    [
      'a JSON Schema',
      { properties: { name: {}, hourlyRate: { not: { type: 'string' } } }, required: ['hourlyRate'] },
    ],
  ])('may be left out though it is required, with %s', async (_, schema) => {
    const { send } = staff({ read: isOwner }, { schema });
    for (const [method, where] of [['put'], ['patch'], ['post', REHIRE], ['post', LIST]]) {
      expect((await send(method, { name: 'b' }, where)).input).toEqual({ name: 'b' });
    }
  });

  test("is the programmer's error where no stand-in passes", async () => {
    const schema = toStandardJsonSchema(
      v.object({ name: v.string(), hourlyRate: v.pipe(v.number(), v.check(isEven)) }),
    );
    const { app, send } = staff({ read: isOwner }, { schema });
    await send('patch', { name: 'b' });
    expect(String(app.errors[0])).toMatch(/^TypeError: .*forms\.edit requires "hourlyRate".* examples/);
  });

  test.each([
    [['hourlyRate'], 'too low', { pointer: '#', detail: 'the body is not valid' }],
    [['bonus'], 'is above the hourly rate', { pointer: '#/bonus', detail: 'bonus is not valid' }],
  ])('is not given away by a refinement at %j', async (path, message, error) => {
    const schema = z
      .object({ hourlyRate: z.number(), bonus: z.number().optional() })
      .refine((input) => (input.bonus ?? 0) <= input.hourlyRate, { path, message });
    const { send } = staff({ read: isOwner }, { schema });
    for (const bonus of [8764, 8766]) expect((await send('patch', { bonus })).body.errors).toEqual([error]);
  });

  test("is absent from a related row inside a field's state", () => {
    const Member = defineResource({ access: { hourlyRate: { read: isOwner } } });
    const Team = defineResource({ fields: ['lead'], embedded: { lead: { resource: Member } } });
    expect([
      Team.represent({ lead: ROW }, { context: 'guest' }).state,
      Team.represent({ lead: ROW }, { context: 'owner' }).state,
    ]).toEqual([{ lead: { name: 'a' } }, { lead: ROW }]);
  });
});

test('a field that the caller may write but not read acts as a secret', async () => {
  const { send, read } = staff({ read: isOwner, write: () => true });
  expect((await read()).body._templates.edit.properties[1]).toEqual({ name: 'hourlyRate', type: 'number' });
  expect((await send('put', { name: 'a', hourlyRate: '' })).input).toEqual({ name: 'a' });
  expect((await send('patch', { hourlyRate: '8765' })).changes).toEqual({ hourlyRate: 8765 });
});

test("a protected key cannot be set under its relation's name", async () => {
  const Member = defineResource({ type: 'Member', links: { self: route('/members/:id') } });
  const { send } = editable(
    { name: 'a', ownerId: 5 },
    { schema: { properties: { name: {} } } },
    { access: { ownerId: { write: isOwner } }, embedded: { owner: { resource: Member, key: 'ownerId' } } },
    { related: { owner: resourceRouter(Member, { load: ({ params }) => params }) } },
  );
  const linking = (id) =>
    JSON.stringify({
      data: { type: 'Thing', id: '1', relationships: { owner: { data: { type: 'Member', id } } } },
    });
  const headers = { 'Content-Type': JSON_API };
  expect([
    (await send('patch', linking('6'), headers)).status,
    (await send('patch', linking('5'), headers)).changes,
  ]).toEqual([403, {}]);
});

test('a protected file is refused in a multipart body', async () => {
  const schema = z.object({ name, photo: z.file() });
  const { api, calls } = editable(
    { name: 'a', photo: 'a.png' },
    { schema },
    { access: { photo: { write: isOwner } } },
  );
  await api.patch('/things/1').attach('photo', Buffer.from('x'), 'b.png').expect(403);
  await api.put('/things/1').field({ name: 'b', photo: 'a.png' }).expect(204);
  expect(calls).toEqual([{ input: { name: 'b' }, changes: { name: 'b' } }]);
});
