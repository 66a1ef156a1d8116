import { defineResource, hal, openApi, route, siren } from 'express-hypermedia';
import { z } from 'zod';
import { allFormatters, ALL_TYPES, HAL, JSON_API, PROBLEM } from '../support/app';
import { brokenLinksIn, contractOf, follow, operationIn, operationsIn } from '../support/contract';

const project = route('/projects/:projectId');
const issues = project.child('/issues');
const issue = issues.child('/:issueId');
const person = route('/people/:id');

const issueInput = z.object({
  title: z.string().min(1),
  due: z.iso.date().optional(),
  open: z.boolean().default(true),
});
const Person = defineResource({ type: 'Person', fields: ['id', 'name'], links: { self: person } });
const Job = defineResource({ type: 'Job', fields: ['id'], links: { self: route('/jobs/:id') } });
const Issue = defineResource({
  type: 'Issue',
  description: 'Something to do.',
  fields: { number: 'id', title: 'title', due: 'due', open: 'open', assigneeId: 'assigneeId' },
  case: 'snake',
  params: z.object({ projectId: z.int(), issueId: z.int().min(1) }),
  links: {
    self: issue.with({ issueId: 'id' }),
    'bugs:assignee': person.with({ id: 'assigneeId' }),
    reporter: person.with({ id: 'reporterId' }),
  },
  embedded: { 'bugs:assignee': { resource: Person, from: 'assignee' } },
  lockVersion: (row) => row.revision,
  forms: {
    edit: { method: 'PUT', title: 'Edit', schema: issueInput, permit: () => true, requireVersion: true },
    close: {
      method: 'POST',
      target: issue.child('/closure').with({ issueId: 'id' }),
      when: (row) => row.open,
    },
    export: {
      method: 'POST',
      target: issue.child('/exports').with({ issueId: 'id' }),
      returns: () => Job,
      status: 202,
    },
    delete: { method: 'DELETE' },
  },
  views: { summary: { fields: ['id', 'title'] } },
  collection: {
    href: issues,
    view: 'summary',
    query: z.object({
      q: z.string().describe('Words in the title').optional(),
      due: z.object({ before: z.string() }).optional(),
    }),
    paging: { by: 'offset', maxLimit: 50, limitParam: 'size' },
    forms: { create: { method: 'POST', schema: issueInput } },
  },
});

const describeApi = (resources, options = {}) =>
  openApi({ title: 'Tracker', version: '1.2.0', resources, ...options });
const document = describeApi([Issue], { formatters: allFormatters });
const summarize = (one) =>
  operationsIn(one).map(({ method, path, operationId }) => `${method} ${path} ${operationId}`);
const parametersOf = (id) =>
  Object.fromEntries(operationIn(document, id).parameters.map(({ name, ...rest }) => [name, rest]));

test('has each self, collection and form, and those of what is embedded or returned', () => {
  expect(document).toMatchObject({
    openapi: '3.1.0',
    info: { title: 'Tracker', version: '1.2.0' },
    servers: [{ url: '/' }],
  });
  expect(summarize(document)).toEqual([
    'get /projects/{projectId}/issues getIssueCollection',
    'post /projects/{projectId}/issues createIssue',
    'get /projects/{projectId}/issues/{issueId} getIssue',
    'put /projects/{projectId}/issues/{issueId} editIssue',
    'delete /projects/{projectId}/issues/{issueId} deleteIssue',
    'patch /projects/{projectId}/issues/{issueId} patchIssue',
    'post /projects/{projectId}/issues/{issueId}/closure closeIssue',
    'post /projects/{projectId}/issues/{issueId}/exports exportIssue',
    'get /people/{id} getPerson',
    'get /jobs/{id} getJob',
  ]);
  expect(document.tags).toEqual([
    { name: 'Issue', description: 'Something to do.' },
    { name: 'Person' },
    { name: 'Job' },
  ]);
});

test.each([
  ['getIssue', [200, 304, 400, 404, 406]],
  ['createIssue', [201, 204, 400, 404, 413, 415, 422]],
  ['editIssue', [200, 204, 400, 403, 404, 412, 413, 415, 422, 428]],
  ['closeIssue', [200, 204, 400, 404, 409, 412, 413, 415]],
  ['exportIssue', [202, 400, 404, 412, 413, 415]],
  ['deleteIssue', [204, 400, 404, 412, 413, 415]],
])('%s has the statuses %j', (id, statuses) => {
  expect(Object.keys(operationIn(document, id).responses).map(Number)).toEqual(statuses);
});

test('gives the parameters of the path, the search, the paging, the embeds and the preconditions', () => {
  expect(parametersOf('getIssueCollection')).toMatchObject({
    projectId: { in: 'path', required: true, schema: { type: 'integer' } },
    q: { in: 'query', description: 'Words in the title' },
    due: { in: 'query', style: 'deepObject', explode: true },
    offset: { in: 'query', schema: { minimum: 0, default: 0 } },
    size: { in: 'query', schema: { minimum: 1, maximum: 50, default: 20 } },
    embed: { in: 'query', schema: { items: { enum: ['bugs:assignee'] } } },
    'If-None-Match': { in: 'header' },
  });
  expect(parametersOf('getIssue').issueId.schema).toEqual({ type: 'integer', minimum: 1 });
  expect(parametersOf('editIssue')['If-Match']).toMatchObject({ in: 'header', required: true });
  expect(parametersOf('closeIssue')['If-Match'].required).toBeUndefined();
});

test('lists every media type, the default first, and the errors of the formats that have their own', () => {
  const { responses } = operationIn(document, 'createIssue');
  expect(Object.keys(responses[201].content)[0]).toBe(HAL);
  expect(Object.keys(responses[201].content)).toEqual(
    expect.arrayContaining([...ALL_TYPES, 'application/json']),
  );
  expect(Object.keys(responses[201].headers)).toEqual(['ETag', 'Link', 'Location']);
  expect(Object.keys(follow(document, responses[422]).content)).toEqual([
    PROBLEM,
    'text/html',
    JSON_API,
    'application/vnd.collection+json',
  ]);
});

test('says what a form returns only where the definition does', () => {
  const schemaOf = (id, status) => operationIn(document, id).responses[status].content[HAL].schema;
  expect(schemaOf('exportIssue', 202)).toEqual({ $ref: '#/components/schemas/Job.Hal' });
  expect(schemaOf('closeIssue', 200)).toEqual({ type: 'object', additionalProperties: true });
});

test('takes the whole input for a PUT, and a merge patch for its PATCH', () => {
  const { faultIn } = contractOf(document);
  const accepts = (id, body, type = 'application/json') =>
    !faultIn(operationIn(document, id).requestBody.content[type].schema, body);
  expect([{ title: 'A' }, {}, { title: 'A', due: null }].map((body) => accepts('editIssue', body))).toEqual([
    true,
    false,
    false,
  ]);
  expect(
    [{}, { due: null }, { title: null }, { title: '' }].map((body) =>
      accepts('patchIssue', body, 'application/merge-patch+json'),
    ),
  ).toEqual([true, true, false, false]);
  expect(JSON.stringify(operationIn(document, 'patchIssue').requestBody)).not.toContain('default');
  expect(operationIn(document, 'closeIssue').requestBody).toBeUndefined();
});

describe('Link objects', () => {
  const linksOf = (one, id, status = 200) => operationIn(one, id).responses[status].links;

  test('take values from the state under its own keys, and else from the path', () => {
    const { self, close, 'bugs.assignee': assignee, reporter } = linksOf(document, 'createIssue', 201);
    const parameters = { projectId: '$request.path.projectId', issueId: '$response.body#/number' };
    expect(self).toMatchObject({ operationId: 'getIssue', parameters });
    expect(close).toMatchObject({ operationId: 'closeIssue', parameters });
    expect(assignee).toMatchObject({
      operationId: 'getPerson',
      parameters: { id: '$response.body#/assignee_id' },
    });
    expect(reporter).toBeUndefined();
    expect(Object.keys(linksOf(document, 'getIssueCollection'))).toEqual(['create']);
    expect(brokenLinksIn(document)).toEqual([]);
  });

  test('point into the default format', () => {
    const { self } = linksOf(describeApi([Person], { formatters: [siren(), hal()] }), 'getPerson');
    expect(self.parameters).toEqual({ id: '$response.body#/properties/id' });
  });
});

test("a form aimed at another definition's collection is one operation with that collection's", () => {
  const Project = defineResource({
    type: 'Project',
    links: { self: route('/projects/:id') },
    forms: {
      addIssue: {
        method: 'POST',
        target: route('/projects/:id/issues'),
        schema: issueInput,
        when: () => true,
      },
    },
  });
  const both = describeApi([Project, Issue]);
  expect(Object.keys(both.paths).filter((path) => path.endsWith('/issues'))).toEqual([
    '/projects/{projectId}/issues',
  ]);
  expect(Object.keys(operationIn(both, 'createIssue').responses)).toEqual(
    expect.arrayContaining(['201', '409']),
  );
  expect(operationIn(both, 'createIssue').responses[200]).toBeUndefined();
  expect(operationIn(both, 'getProject').responses[200].links.addIssue).toMatchObject({
    operationId: 'createIssue',
    parameters: { projectId: '$response.body#/id' },
  });
});

test('a GET form aimed at its collection adds its fields to the parameters', () => {
  const search = { method: 'GET', schema: { properties: { q: { type: 'string' } }, required: ['q'] } };
  const [list, ...others] = operationsIn(
    describeApi([defineResource({ type: 'A', collection: { href: '/a', forms: { search } } })]),
  );
  expect(others).toEqual([]);
  expect(list.parameters).toContainEqual({ name: 'q', in: 'query', schema: { type: 'string' } });
});

test('spells out optional parts, wildcards, fixed queries, other servers and other methods', () => {
  const File = defineResource({
    type: 'File',
    links: { self: route('/files/*path{.:ext}') },
    forms: {
      scan: { method: 'POST', target: 'https://scanner.example/scans?deep=1' },
      purge: { method: 'PURGE', target: '/cache' },
    },
  });
  const files = describeApi([File]);
  expect(summarize(files)).toEqual([
    'get /files/{path}.{ext} getFile',
    'get /files/{path} getFileWithoutExt',
    'post /scans scanFile',
  ]);
  expect(operationIn(files, 'scanFile')).toMatchObject({
    servers: [{ url: 'https://scanner.example' }],
    parameters: expect.arrayContaining([
      { name: 'deep', in: 'query', required: true, schema: { type: 'string', enum: ['1'] } },
    ]),
  });
  expect(files.paths['/cache']['x-oai-additionalOperations'].PURGE.operationId).toBe('purgeFile');
});

test('gives two definitions of one type different names', () => {
  const users = ['/users/:id', '/admin/users/:id'].map((path) =>
    defineResource({ type: 'User', links: { self: route(path) } }),
  );
  expect(summarize(describeApi(users))).toEqual([
    'get /users/{id} getUser',
    'get /admin/users/{id} getUser2',
  ]);
});

describe('extend', () => {
  const get = (response) => ({ get: { responses: { 200: { $ref: `#/components/responses/${response}` } } } });

  test('is merged in last, with tags and parameters by name', () => {
    const extend = {
      info: { license: { name: 'MIT' } },
      security: [{ token: [] }],
      tags: [{ name: 'Person', description: 'Someone.' }, { name: 'Health' }],
      paths: {
        '/people/{id}': {
          get: {
            summary: 'Who?',
            parameters: [
              { name: 'id', in: 'path', example: '7' },
              { name: 'X-Trace', in: 'header' },
            ],
            responses: { 401: { $ref: '#/components/responses/Problem401' } },
          },
        },
      },
    };
    const before = structuredClone(extend);
    const extended = describeApi([Person], { extend });
    const { summary, parameters, responses } = operationIn(extended, 'getPerson');
    expect(extended).toMatchObject({
      info: { title: 'Tracker', license: { name: 'MIT' } },
      security: extend.security,
      tags: extend.tags,
    });
    expect(summary).toBe('Who?');
    expect(parameters).toMatchObject([
      { name: 'id', required: true, example: '7' },
      { name: 'If-None-Match' },
      { name: 'X-Trace' },
    ]);
    expect(follow(extended, responses[401]).content[PROBLEM]).toBeDefined();
    expect(responses[200]).toBeDefined();
    expect(extend).toEqual(before);
  });

  test('may refer to the response of a type, or of a list of it', () => {
    const { faultOf } = contractOf(
      describeApi([Person], { extend: { paths: { '/me': get('Person'), '/team': get('PersonList') } } }),
    );
    const me = { _links: { self: { href: '/people/1' } } };
    const fits = (url, body) => !faultOf({ url, status: 200, type: HAL, body });
    expect([fits('/me', me), fits('/me', {})]).toEqual([true, false]);
    expect([
      fits('/team', { ...me, _embedded: { staff: [me] } }),
      fits('/team', { ...me, _embedded: { staff: [{}] } }),
    ]).toEqual([true, false]);
  });

  test('may not refer to what is not there', () => {
    expect(() => describeApi([Person], { extend: { paths: { '/me': get('Persn') } } })).toThrow(
      'openApi: extend has the $ref "#/components/responses/Persn", which points at nothing.',
    );
  });
});

test.each([
  [{ links: { self: () => '/a' } }, /^openApi: A\.links\.self is a function.*\bwith\b/],
  [
    { forms: { go: { method: 'POST', target: () => '/a' } } },
    /^openApi: A\.forms\.go\.target is a function.*\bwith\b/,
  ],
  [
    { forms: { go: { method: 'POST' } } },
    /^openApi: A\.links\.self is missing, so the form "go" has no path/,
  ],
  [
    { forms: { go: { method: 'POST', target: 'go' } } },
    /^openApi: A\.forms\.go\.target is "go", which is not a path/,
  ],
  [
    { embedded: { b: { resource: defineResource({ type: 'B', links: { self: () => '/b' } }) } } },
    /^openApi: B\.links\.self/,
  ],
])('%#: leaves nothing out silently', (spec, message) => {
  const attempt = () => describeApi([defineResource({ type: 'A', ...spec })]);
  expect(attempt).toThrow(TypeError);
  expect(attempt).toThrow(message);
});

test.each([
  [{ version: undefined }, 'version is undefined'],
  [{ formatters: [hal] }, 'formatters[0] is a function. Give its result'],
  [{ baseUrl: 'api' }, 'baseUrl is "api"'],
  [{ extends: {} }, 'extends is not a known key'],
  [{ resources: [{}] }, 'resources[0] is an object'],
])('checks its options: %j', (options, message) => {
  expect(() => describeApi([], options)).toThrow(`openApi: ${message}`);
});

test('carries files, and choices that guide without binding', () => {
  const schema = z.object({
    scan: z.file().mime(['image/png', 'image/jpeg']),
    by: z.int(),
    labels: z.array(z.int()),
    other: z.int(),
  });
  const people = { href: route('/projects/:id/people'), value: 'id', label: 'name' };
  const choices = { by: people, labels: [{ value: 1, label: 'Bug' }], other: () => [2] };
  const Note = defineResource({
    type: 'Note',
    links: { self: route('/notes/:id') },
    forms: { attach: { method: 'POST', schema, choices } },
  });
  const { requestBody } = operationIn(describeApi([Note]), 'attachNote');
  expect(requestBody.content).toEqual({
    'multipart/form-data': {
      schema: expect.anything(),
      encoding: { scan: { contentType: 'image/png, image/jpeg' } },
    },
  });
  expect(requestBody.content['multipart/form-data'].schema.properties).toMatchObject({
    scan: { type: 'string', format: 'binary' },
  });
  expect(JSON.stringify(requestBody.content)).not.toContain('enum');
  expect(requestBody['x-choices']).toEqual({
    by: expect.objectContaining({ href: '/projects/{id}/people', value: 'id', label: 'name' }),
    labels: [{ value: 1, label: 'Bug' }],
  });
  expect(requestBody.description).toMatch(/`by`.*`\/projects\/\{id\}\/people`/);
});

test('tags operations with their type, in whatever script', () => {
  const Order = defineResource({ type: '注文', links: { self: route('/orders/:id') } });
  expect(operationsIn(describeApi([Order]))).toMatchObject([{ operationId: 'getType', tags: ['注文'] }]);
});
