import express from 'express';
import {
  apiDocumentation,
  defineResource,
  hal,
  hypermedia,
  openApi,
  paginate,
  readPage,
  route,
} from 'express-hypermedia';
import { z } from 'zod';
import { allFormatters, appWith, get, HAL, HTML, JSON_LD } from '../support/app';
import { expand, HYDRA } from '../support/json-ld';

const DOCS = 'http://shop.test/docs';
const issues = route('/projects/:projectId/issues');
const issue = issues.child('/:issueId');
const Job = defineResource({ type: 'Job', links: { self: route('/jobs/:id') } });
const Project = defineResource({
  type: 'Project',
  links: { self: route('/projects/:id'), issues: issues.with({ projectId: 'id' }) },
});
const input = z.object({ title: z.string().max(80).meta({ title: '<Title>' }) });
const Issue = defineResource({
  type: 'Issue',
  fields: ['id', 'title'],
  params: z.object({ projectId: z.int(), issueId: z.int() }),
  links: { self: issue.with({ issueId: 'id' }), project: route('/projects/:projectId') },
  forms: {
    edit: { method: 'PUT', schema: input, requireVersion: true },
    close: { method: 'POST', target: issue.child('/closure').with({ issueId: 'id' }), when: () => true },
    export: {
      method: 'POST',
      target: issue.child('/exports').with({ issueId: 'id' }),
      returns: Job,
      status: 202,
    },
    delete: { method: 'DELETE' },
  },
  lockVersion: () => 1,
  collection: { href: issues, forms: { create: { method: 'POST', schema: input } } },
});

const subject = { title: 'Tracker', resources: [Project, Issue] };
const edition = { version: '1.2.0', extend: { security: [{ token: [] }] } };
const curies = { bugs: '/docs#{rel}' };
const app = appWith(
  (app) => {
    app.use(apiDocumentation({ ...subject, openApi: edition }));
    app.get('/', (req, res) => res.hal({}));
    app.get(issues.path, (req, res) => res.hal(paginate(readPage(req), { items: [] })));
  },
  { curies },
);

describe('the OpenAPI document', () => {
  test('is served as openApi gives it for the formats in force', async () => {
    const { text, headers } = await get(app, '/docs/openapi.json', HTML)
      .expect(200)
      .expect('Content-Type', 'application/json');
    expect(text).toBe(JSON.stringify(openApi({ ...subject, ...edition, formatters: allFormatters, curies })));
    await get(app, '/docs/openapi.json').set('If-None-Match', headers.etag).expect(304);
  });

  test('is linked from the documentation and from the entry point, and from nowhere else', async () => {
    const link = '</docs/openapi.json>; rel="service-desc"';
    const page = await get(app, '/docs', HTML);
    expect(page.text).toContain('<a rel="service-desc" href="/docs/openapi.json">');
    for (const { headers } of [page, await get(app, '/docs', JSON_LD), await get(app, '/?a', HAL)]) {
      expect(headers.link).toContain(link);
    }
    expect((await get(app, '/projects/1/issues')).headers.link).not.toContain('service-desc');
  });

  test('follows the base URL of each request, and the formats of each mount point', async () => {
    const shared = apiDocumentation({ ...subject, path: '/', openApi: edition });
    const proxied = express()
      .set('trust proxy', 'loopback')
      .use('/one', hypermedia({ absolute: true }), shared)
      .use('/two', hypermedia({ formatters: [hal()] }), shared);
    for (const [url, Host, prefix, server, hasSiren] of [
      ['/one', 'a.test', '', 'http://a.test', true],
      ['/one', 'b.test', '/api', 'http://b.test/api', true],
      ['/two', 'b.test', '/api', '/api', false],
    ]) {
      const { body } = await get(proxied, `${url}/openapi.json`).set({ Host, 'X-Forwarded-Prefix': prefix });
      expect([body.servers, 'Issue.Siren' in body.components.schemas]).toEqual([[{ url: server }], hasSiren]);
    }
  });

  test('needs routes, where the documentation alone can do with functions', async () => {
    const forms = { go: { method: 'POST', target: () => '/go' } };
    const options = {
      title: 'T',
      resources: [defineResource({ type: 'A', links: { self: () => '/a' }, forms })],
    };
    expect(() => apiDocumentation({ ...options, openApi: { version: '1' } })).toThrow(
      /^apiDocumentation: A\.links\.self is a function.*with/,
    );
    expect(() => apiDocumentation({ ...options, openApi: {} })).toThrow(
      'apiDocumentation: openApi.version is undefined',
    );
    const plain = appWith((app) => app.use(apiDocumentation(options)));
    await get(plain, '/docs', JSON_LD).expect(200, /#go"/);
    await get(plain, '/docs', HTML).expect(200, / id="go"/);
    await get(plain, '/docs/openapi.json').expect(404);
  });
});

describe('Hydra', () => {
  const all = (node, term) => node[HYDRA + term] ?? [];
  const idOf = ([node]) => node?.['@id'].replace(`${DOCS}#`, '');
  const outcomes = (node) =>
    all(node, 'supportedOperation').map((one) => [
      all(one, 'method')[0]['@value'],
      idOf(all(one, 'returns')),
    ]);
  const linkOf = (type, name) =>
    all(type, 'supportedProperty')
      .map((one) => all(one, 'property')[0])
      .find((one) => idOf([one]) === name);
  const rangeOf = (link) => idOf(link['http://www.w3.org/2000/01/rdf-schema#range']);
  let classes;
  beforeAll(async () => {
    const documentation = await expand((await get(app, '/docs', JSON_LD)).body);
    classes = Object.fromEntries(all(documentation, 'supportedClass').map((one) => [idOf([one]), one]));
  });

  test('says what each operation returns, and nothing where that is unknown', () => {
    expect(outcomes(classes.Issue)).toEqual([
      ['GET', 'Issue'],
      ['PUT', 'Issue'],
      ['DELETE', 'http://www.w3.org/2002/07/owl#Nothing'],
    ]);
    expect(outcomes(linkOf(classes.Issue, 'export'))).toEqual([['POST', 'Job']]);
    expect(outcomes(linkOf(classes.Issue, 'close'))).toEqual([['POST', undefined]]);
    expect(classes.Job).toBeDefined();
  });

  test('lists the statuses of an operation', () => {
    const [close] = all(linkOf(classes.Issue, 'close'), 'supportedOperation');
    expect(all(close, 'possibleStatus').map((one) => all(one, 'statusCode')[0]['@value'])).toContain(409);
  });

  test('reaches a nested collection through its parent, and not from the entry point', async () => {
    const link = linkOf(classes.Project, 'issues');
    expect([rangeOf(link), rangeOf(linkOf(classes.Issue, 'project'))]).toEqual(['Issue', 'Project']);
    expect(outcomes(link)).toEqual([
      ['GET', `${HYDRA}Collection`],
      ['POST', 'Issue'],
    ]);
    expect(all(classes.Entrypoint, 'supportedProperty')).toEqual([]);
    expect((await get(app, '/', JSON_LD)).text).not.toContain('projects');
    expect((await get(app, '/projects/3/issues?page=2', JSON_LD)).body['@type']).toEqual([
      'hydra:Collection',
      'IssueCollection',
    ]);
  });
});

test('the page shows the path, parameters, body, statuses and problems of each operation', async () => {
  const { text } = await get(app, '/docs', HTML);
  const operations = text.split('<details').map((one) =>
    one
      .split('</details>')[0]
      .replace(/<[^>]*>/g, ' ')
      .replace(/\s+/g, ' '),
  );
  const find = (start) => operations.find((one) => one.includes(start));
  expect(find('PUT /projects/{projectId}/issues/{issueId} ')).toMatch(
    /issueId integer in the path.*If-Match string a header.*required.*title string &lt;Title&gt;.*up to 80.*200 The Issue.*422.*428/,
  );
  expect(find('POST /projects/{projectId}/issues/{issueId}/exports')).toContain('202 The Job');
  expect(find('GET /projects/{projectId}/issues ')).toMatch(/page integer in the query.*limit integer/);
  expect(text).not.toMatch(/href="[^"]*\{/);
});

test('names the languages that are in force, on the page and in the document', async () => {
  const options = {
    languages: ['de', 'en'],
    translate: (text, language) => (text === 'Tracker' && language === 'de' ? 'Fehlerliste' : undefined),
  };
  const translated = appWith((app) => app.use(apiDocumentation({ ...subject, openApi: edition })), options);
  const { text, body } = await get(translated, '/docs/openapi.json');
  expect(text).toBe(
    JSON.stringify(openApi({ ...subject, ...edition, ...options, formatters: allFormatters })),
  );
  expect(body.info.title).toBe('Fehlerliste');
  expect(body.paths['/jobs/{id}'].get.parameters).toContainEqual(
    expect.objectContaining({
      name: 'Accept-Language',
      in: 'header',
      description: expect.stringContaining('de, en'),
    }),
  );
  await get(translated, '/docs', HTML).expect(/Accept-Language/);
  expect((await get(app, '/docs/openapi.json')).text).not.toContain('Accept-Language');
});
