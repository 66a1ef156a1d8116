import { type } from 'arktype';
import { apiDocumentation, defineResource, openApi, route } from 'express-hypermedia';
import { z } from 'zod';
import { appWith, get, HTML, PROBLEM } from '../support/app';
import { contractOf, follow, operationIn } from '../support/contract';

const FORM = 'application/x-www-form-urlencoded';

const noteWith = (forms, collection = undefined) =>
  defineResource({ type: 'Note', links: { self: route('/notes/:id') }, forms, collection });
const describeApi = (resource, options = {}) =>
  openApi({ title: 'Notes', version: '1', resources: [resource], ...options });
const bodyOf = (form) =>
  operationIn(describeApi(noteWith({ send: { method: 'POST', ...form } })), 'sendNote').requestBody;
const statusesOf = (document, id) => Object.keys(operationIn(document, id).responses).map(Number);

describe('a body is required', () => {
  test.each([
    ['a list', z.array(z.object({ id: z.int() }))],
    ['a text', z.string()],
    ['a union', z.union([z.object({ email: z.email() }), z.object({ phone: z.string() })])],
    ['a union in ArkType', type({ email: 'string' }).or({ phone: 'string' })],
    [
      'one field or another',
      { properties: { a: {}, b: {} }, oneOf: [{ required: ['a'] }, { required: ['b'] }] },
    ],
    ['at least one member', { type: 'object', properties: { a: {} }, minProperties: 1 }],
    ['a member that has no schema', { type: 'object', required: ['a'] }],
    ['a list behind a reference', { $ref: '#/$defs/Ids', $defs: { Ids: { type: 'array' } } }],
  ])('where the schema asks for %s, even in a DELETE', (_, schema) => {
    expect(bodyOf({ schema }).required).toBe(true);
    expect(bodyOf({ schema, method: 'DELETE' }).required).toBe(true);
  });

  test('but not where every field may be left out', () => {
    const schema = z.object({ note: z.string().optional(), loud: z.boolean().default(false) });
    expect(bodyOf({ schema }).required).toBe(false);
  });
});

test('a PATCH lists one media type, so that a generated client has no choice to leave open', () => {
  const { content } = bodyOf({ method: 'PATCH', schema: z.object({ text: z.string() }) });
  expect(Object.keys(content)).toEqual(['application/merge-patch+json']);
});

test.each([FORM, 'multipart/form-data'])('a list in a body of %s is sent item by item', (contentType) => {
  const Tags = z.array(z.string()).meta({ id: `Tags${contentType.length}` });
  const schema = z.union([
    z.object({ title: z.string(), tags: Tags.nullable(), lines: z.array(z.object({ sku: z.string() })) }),
    z.object({ to: z.union([z.string(), z.array(z.string())]) }),
  ]);
  const repeated = { style: 'form', explode: true };
  expect(bodyOf({ schema, contentType }).content[contentType].encoding).toEqual({
    tags: repeated,
    to: repeated,
  });
});

test('a query parameter that may be an object keeps its name in brackets', () => {
  const query = z.object({
    age: z.union([z.int(), z.object({ gte: z.int() })]).optional(),
    tag: z.array(z.string()).optional(),
  });
  const document = describeApi(noteWith({}, { href: '/notes', query }));
  const [age, tag] = operationIn(document, 'getNoteCollection').parameters;
  expect(age).toMatchObject({ name: 'age', style: 'deepObject', explode: true });
  expect(tag).not.toHaveProperty('style');
});

test('members beside the named ones are still checked against their own schema', () => {
  const schema = z.object({ unit: z.string().optional() }).catchall(z.number());
  const document = describeApi(noteWith({ send: { method: 'POST', schema } }));
  const described = operationIn(document, 'sendNote').requestBody.content['application/json'].schema;
  const fits = (body) => !contractOf(document).faultIn(described, body);
  expect([{ unit: 'cm', width: 3 }, { width: 'wide' }].map(fits)).toEqual([true, false]);
});

describe('401', () => {
  const Note = noteWith({ delete: { method: 'DELETE' } });
  const security = [{ token: [] }];
  const securedIn = (extend) => {
    const document = describeApi(Note, { extend });
    return ['getNote', 'deleteNote'].filter((id) => statusesOf(document, id).includes(401));
  };

  test("is listed where the document's or the operation's security asks for credentials", () => {
    expect(securedIn(undefined)).toEqual([]);
    expect(securedIn({ security })).toEqual(['getNote', 'deleteNote']);
    expect(securedIn({ paths: { '/notes/{id}': { delete: { security } } } })).toEqual(['deleteNote']);
    for (const none of [[], [{}]]) {
      expect(securedIn({ security, paths: { '/notes/{id}': { get: { security: none } } } })).toEqual([
        'deleteNote',
      ]);
    }
  });

  test('is a problem, on hand-written routes too, unless they say otherwise', () => {
    const responses = { 401: { description: 'Sign in.' } };
    const me = { get: { responses: { 204: { description: 'You.' } } }, put: { responses } };
    const document = describeApi(Note, { extend: { security, paths: { '/me': me } } });
    const { get: read, put } = document.paths['/me'];
    expect(follow(document, read.responses[401]).content).toHaveProperty([PROBLEM]);
    expect(put.responses).toEqual(responses);
  });
});

describe('alwaysReturns', () => {
  const Note = noteWith(
    { edit: { method: 'PUT' }, delete: { method: 'DELETE' } },
    { href: '/notes', forms: { create: { method: 'POST' } } },
  );

  test('leaves 204 only to the forms that never have an answer', () => {
    const document = describeApi(Note, { alwaysReturns: true });
    const successes = (id) => statusesOf(document, id).filter((status) => status < 300);
    expect(['createNote', 'editNote', 'patchNote', 'deleteNote'].map(successes)).toEqual([
      [201],
      [200],
      [200],
      [204],
    ]);
  });

  test('holds for the documentation page too', async () => {
    const resources = [noteWith({ edit: { method: 'PUT' } })];
    const mentions204 = async (alwaysReturns) => {
      const app = appWith((one) => one.use(apiDocumentation({ title: 'Notes', resources, alwaysReturns })));
      return (await get(app, '/docs', HTML)).text.includes('There is nothing to show');
    };
    expect([await mentions204(false), await mentions204(true)]).toEqual([true, false]);
  });
});
