import { type } from 'arktype';
import { defineResource, openApi, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith } from '../support/app';
import { contractOf, operationIn } from '../support/contract';

/** An account that is edited with this schema: what the document says of its PATCH, and the server. */
function accountWith(schema, row) {
  const Account = defineResource({
    type: 'Account',
    links: { self: route('/accounts/:id') },
    forms: { edit: { method: 'PUT', schema } },
  });
  const document = openApi({ title: 'Accounts', version: '1', resources: [Account] });
  const [[mediaType, { schema: described }]] = Object.entries(
    operationIn(document, 'patchAccount').requestBody.content,
  );
  const router = resourceRouter(Account, {
    load: () => ({ id: 1, name: 'Ann', ...row }),
    forms: { edit: () => undefined },
  });
  const patch = () => supertest(appWith((app) => app.use(router))).patch('/accounts/1');
  const isDocumented = (body) => !contractOf(document).faultIn(described, body);
  /** Whether the document allows the body, and the status that the server answers it with. */
  const judge = async (body) => [
    isDocumented(body),
    (await patch().type(mediaType).send(JSON.stringify(body))).status,
  ];
  return { described, patch, judge };
}

const [ACCEPTED, REFUSED] = [
  [true, 204],
  [false, 422],
];
const name = z.string();
const pin = z.string().meta({ writeOnly: true });

test.each([
  ['Zod', z.object({ name, pin })],
  ['ArkType', type({ name: 'string', pin: type('string').configure({ format: 'password' }) })],
  [
    'JSON Schema, in parts',
    {
      allOf: [
        { properties: { name: { type: 'string' }, pin: { type: 'string', format: 'password' } } },
        { required: ['name', 'pin'] },
      ],
    },
  ],
])('a required secret in %s is required in a patch, by the document and by the server', async (_, schema) => {
  const { judge } = accountWith(schema, {});
  expect(await judge({ name: 'Bo' })).toEqual(REFUSED);
  expect(await judge({ pin: '1' })).toEqual(ACCEPTED);
});

test('so is an object that always holds one', async () => {
  const { judge } = accountWith(z.object({ name, login: z.object({ user: name, pin }) }), {
    login: { user: 'ann' },
  });
  expect(await judge({ name: 'Bo' })).toEqual(REFUSED);
  expect(await judge({ login: { user: 'bo' } })).toEqual(REFUSED);
  expect(await judge({ login: { pin: '1' } })).toEqual(ACCEPTED);
});

test.each([
  ['is optional', pin.optional()],
  ['has a default', pin.default('0000')],
])('a secret that %s may be left out', async (_, secret) => {
  expect(await accountWith(z.object({ name, pin: secret }), {}).judge({ name: 'Bo' })).toEqual(ACCEPTED);
});

test.each([
  ['file', z.file()],
  ['list of files', z.array(z.file()).min(1)],
])('a required %s is required in a patch', async (_, photo) => {
  const { described, patch } = accountWith(z.object({ name, photo }), {});
  expect(described.required).toEqual(['photo']);
  await patch().field('name', 'Bo').expect(422);
  await patch().attach('photo', Buffer.from('x'), 'a.png').expect(204);
});

test('a patch may move a field to another strict branch of a union', async () => {
  const payment = z.discriminatedUnion('kind', [
    z.strictObject({ kind: z.literal('card'), number: name }),
    z.strictObject({ kind: z.literal('bank'), iban: name }),
  ]);
  const { judge } = accountWith(z.object({ name, payment }), { payment: { kind: 'card', number: '4242' } });
  expect(await judge({ payment: { kind: 'bank', iban: 'PT50' } })).toEqual(ACCEPTED);
  expect(await judge({ payment: { kind: 'bank', iban: 'PT50', number: null } })).toEqual(ACCEPTED);
  expect(await judge({ payment: { kind: 'bank', iban: 'PT50', number: '1' } })).toEqual(REFUSED);
});
