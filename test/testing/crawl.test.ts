import { randomUUID } from 'node:crypto';
import {
  apiDocumentation,
  defineResource,
  hal,
  halForms,
  memoryStore,
  paginate,
  Problem,
  readCursor,
  resourceRouter,
  route,
} from 'express-hypermedia';
import { browse, crawl } from 'express-hypermedia/testing';
import { z } from 'zod';
import { appWith, listen, serving, withServer } from '../support/app';

const LEAN = { formatters: [halForms()] };

/** An API whose entry point has these links. */
const linking = (links, addRoutes = () => {}, options = LEAN) =>
  appWith((app) => {
    addRoutes(app);
    app.get('/', (req, res) => res.hal({ links }));
  }, options);
const faultsOf = async (app, options) => (await crawl(browse(app), options)).faults;

describe('links', () => {
  test('one that fails is reported with the place that gave it', async () => {
    const app = linking({ gone: '/gone', loop: '/loop', cut: '/cut', find: '/find{?q}' }, (app) => {
      app.get('/loop', (req, res) => res.redirect('/loop'));
      app.get('/cut', (req) => req.socket.destroy());
      app.get('/find', (req, res) => res.sendStatus(500));
    });
    expect((await faultsOf(app)).map(({ kind, href, detail }) => `${kind} ${href}: ${detail}`)).toEqual([
      expect.stringMatching(/^link \/gone: The link "gone" of \/ answers 404/),
      'link /loop: The link "loop" of / answers 302.',
      expect.stringMatching(/^link \/cut: .* gives no whole answer/),
      'link /find: The link "find" of / answers 500.',
    ]);
  });

  test('downloads, event streams, other schemes and templates that need values are no fault', async () => {
    const links = {
      a: '/file',
      b: '/events',
      c: 'mailto:a@example.com',
      d: '/rows/{id}',
      e: '/find{?q}',
      f: '/upload',
    };
    const app = linking(links, (app) => {
      app.get('/file', (req, res) => res.format({ 'image/png': () => res.send(Buffer.from([0xff])) }));
      app.get('/events', (req, res) => res.type('text/event-stream').write('data: 1\n\n'));
      app.get('/find', (req, res, next) => next(new Problem({ status: 400, detail: 'q is required' })));
      app.get('/upload', (req, res) => res.attachment('a.json').json({ _links: { a: { href: '/gone' } } }));
    });
    expect(await crawl(browse(app))).toMatchObject({
      faults: [],
      visited: ['/', '/file', '/events', '/find', '/upload'],
    });
  });

  test('a start without links is not taken for a sound API', async () => {
    expect(await faultsOf(serving((req, res) => res.send('Welcome')))).toMatchObject([
      { kind: 'link', href: '/' },
    ]);
  });
});

describe('formats', () => {
  test('one without forms leaves the checks that write undecided', async () => {
    const app = serving({ forms: { clear: { method: 'DELETE' } } }, { formatters: [hal()] });
    const { inconclusive } = await crawl(browse(app), { writes: true });
    expect(inconclusive).toMatchObject([{ detail: expect.stringContaining('saw no form') }]);
  });

  const failingOn = (mediaType, render) => ({
    mediaTypes: [mediaType],
    render: (resource) => (resource.state.odd ? render() : '{}'),
  });
  const crash = () => JSON.parse('!');
  const appOf = (...formatters) =>
    linking({ odd: '/odd' }, (app) => app.get('/odd', (req, res) => res.hal({ state: { odd: true } })), {
      formatters,
    });

  test.each([
    [crash, /^Asked for application\/x\+json, it answers 500/],
    [() => '{', /is not valid JSON/],
  ])('one that fails on one resource is named', async (render, detail) => {
    expect(await faultsOf(appOf(hal(), failingOn('application/x+json', render)))).toEqual([
      { kind: 'format', href: '/odd', detail: expect.stringMatching(detail) },
    ]);
  });

  test('so is the one that the crawl itself reads', async () => {
    const real = halForms();
    const render = (resource, context) => (resource.state.odd ? crash() : real.render(resource, context));
    const faults = await faultsOf(appOf(hal(), { mediaTypes: real.mediaTypes, render }));
    expect(faults).toMatchObject([{ kind: 'format', href: '/odd' }]);
  });
});

describe('the OpenAPI document', () => {
  const Tea = defineResource()({
    type: 'Tea',
    fields: ['id', 'kind'],
    schema: z.object({ id: z.int(), kind: z.enum(['green', 'black']) }),
    params: z.object({ id: z.int() }),
    links: { self: route('/teas/:id') },
    collection: {
      href: '/teas',
      sort: ['kind'],
      filter: ['kind'],
      paging: { by: 'cursor', defaultLimit: 1 },
    },
  });
  const teaShop = (kind, options = {}) =>
    linking(
      { teas: '/teas' },
      (app) => {
        app.use(apiDocumentation({ title: 'Teas', resources: [Tea], openApi: { version: '1' } }));
        app.use(
          resourceRouter(Tea, {
            store: memoryStore([
              { id: 1, kind: 'green' },
              { id: 2, kind },
            ]),
          }),
        );
      },
      { ...LEAN, ...options },
    );

  test.each([{}, { absolute: true }, { baseUrl: 'https://example.com/v1' }])(
    'judges answers, with %j',
    async (options) => {
      expect(await crawl(browse(teaShop('black', options)))).toMatchObject({ faults: [], inconclusive: [] });
      expect(await faultsOf(teaShop('blue', options))).toContainEqual({
        kind: 'schema',
        href: '/teas/2',
        detail: expect.stringMatching(/\/kind must be .* \(found "blue"\), by .* GET \/teas\/\{id\}/),
      });
    },
  );
});

describe('a crawl ends', () => {
  test('at the limit, and says so', async () => {
    const calendar = serving(
      (req, res) => res.hal({ links: { later: `/${Number(req.path.slice(1)) + 1}` } }),
      LEAN,
    );
    expect(await crawl(browse(calendar), { limit: 3 })).toMatchObject({
      visited: ['/', '/1', '/2'],
      limitReached: true,
    });
    expect((await crawl(browse(linking({})), { limit: 1 })).limitReached).toBe(false);
  });

  const feed = (cursorsAt) =>
    linking({ feed: '/feed' }, (app) =>
      app.get('/feed', (req, res) => {
        const slice = readCursor(req);
        const id = parseInt(slice.cursor ?? '0');
        res.hal(paginate(slice, { items: [{ state: { id } }], total: 3, ...cursorsAt(id) }));
      }),
    );

  test('though no cursor is given twice', async () => {
    const app = feed((id) => ({
      next: id < 2 && `${id + 1}-${randomUUID()}`,
      prev: id > 0 && `${id - 1}-${randomUUID()}`,
    }));
    expect(await crawl(browse(app), { limit: 20 })).toMatchObject({ faults: [], limitReached: false });
  });

  test('though next goes round in a circle', async () => {
    expect(await faultsOf(feed(() => ({ next: 1 })))).toMatchObject([
      { kind: 'paging', detail: expect.stringContaining('never ends') },
    ]);
  });

  test('though an answer never comes', async () => {
    const app = linking({ slow: '/slow' }, (app) => app.get('/slow', () => {}));
    const { faults } = await withServer(app, (origin) =>
      crawl(browse(origin, { timeout: 400 }), { start: '/slow' }),
    );
    expect(faults).toMatchObject([{ kind: 'link', detail: expect.stringContaining('Timeout') }]);
  });
});

describe('another origin gets no request', () => {
  let other;
  let received;
  beforeEach(async () => {
    received = [];
    other = await listen((req, res) => res.end(String(received.push(req.url))));
  });
  afterEach(() => other.close());
  const headers = { Authorization: 'secret' };
  const schema = z.object({ id: z.int().default(1) });

  const leadingAway = () =>
    appWith((app) => {
      const away = other.origin;
      app.get('/', (req, res) => {
        res.set('Link', `<${req.query.document ?? away}/openapi>; rel="service-desc"`).hal({
          links: { away, moved: '/moved', relative: '/relative', template: '{+url}' },
          embedded: { row: { state: { id: 1 }, links: { self: `${away}/row` } } },
          forms: req.get('Authorization') && {
            away: {
              method: 'PUT',
              target: `${away}/form`,
              schema,
              choices: { id: { href: away, value: 'id', label: 'id' } },
            },
            moved: { method: 'PUT', target: '/moved', schema },
          },
        });
      });
      app.all('/moved', (req, res) => res.redirect(307, away));
      app.get('/relative', (req, res) => res.redirect(away.replace('http:', '')));
      app.get('/own/openapi', (req, res) => {
        const content = { '*/*': { schema: { $ref: `${away}/schema` } } };
        res.json({
          openapi: '3.1.0',
          servers: [{ url: away }],
          paths: { '/': { get: { responses: { 200: { content } } } } },
        });
      });
    }, LEAN);

  test('from a browser, by a link, a form, a template or a redirect', async () => {
    const browser = browse(leadingAway(), { headers });
    const home = await browser.get('/');
    for (const leave of [
      () => browser.get(other.origin),
      () => browser.get(other.origin.replace('http:', '')),
      () => home.follow('away'),
      () => home.follow('row'),
      () => home.follow('template', { url: other.origin }),
      () => home.submit('away'),
    ]) {
      await expect(leave()).rejects.toThrow('is not on the origin that browse() was given');
    }
    const answers = [await home.follow('moved'), await home.follow('relative'), await home.submit('moved')];
    expect([answers.map(({ status }) => status), received]).toEqual([[307, 302, 307], []]);
  });

  test.each([
    ['the link to OpenAPI', '/', 'on another origin'],
    ['a $ref', '/?document=/own', 'cannot be compiled'],
  ])('from a crawl, by those or by %s', async (_, start, reason) => {
    const { faults, inconclusive } = await withServer(leadingAway(), (origin) =>
      crawl(browse(origin, { headers }), { start, strangers: [browse(origin)], writes: true }),
    );
    expect([faults, received]).toEqual([[], []]);
    expect(inconclusive[0]).toMatchObject({ kind: 'schema', detail: expect.stringContaining(reason) });
  });

  test('even if the API calls itself by that name', async () => {
    const app = linking({ next: '/?page=2' }, undefined, { ...LEAN, baseUrl: other.origin });
    expect([(await crawl(browse(app, { headers }))).visited, received]).toEqual([['/', '/?page=2'], []]);
  });
});

test('a wrong argument is a TypeError', async () => {
  const app = linking({});
  await expect(crawl(app)).rejects.toThrow(
    'crawl: the first argument is a function. Give what browse() returns.',
  );
  await expect(crawl(browse(app), { strangers: [app] })).rejects.toThrow('crawl: strangers is an array.');
});
