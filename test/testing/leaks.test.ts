import { hal, halForms, html } from 'express-hypermedia';
import { browse, crawl } from 'express-hypermedia/testing';
import { appWith, COLLECTION_JSON, HAL_FORMS, ION, JSON_LD, listen, SIREN } from '../support/app';
import { notebook } from '../support/notebook';
import { BACKINGS, workspace } from '../support/workspace';

/** One format, since these tests are not about the others. */
const LEAN = { formatters: [halForms()] };
const placesOf = (faults) => faults.map(({ kind, href }) => `${kind} ${href}`);
const ANNS_NOTES = ['leak /notes/1', 'leak /notes/2', 'leak /notes/3'];

async function crawlNotebook(flaws, options = {}) {
  const book = notebook(flaws, LEAN);
  const result = await crawl(book.as('ann'), {
    strangers: [book.as('bob')],
    ignore: ['revision'],
    ...options,
  });
  return { ...book, ...result };
}

describe('a sound API has no fault', () => {
  test.each([HAL_FORMS, SIREN, ION, JSON_LD, COLLECTION_JSON])(
    'with flat URLs, read in %s',
    async (Accept) => {
      const { app, as, notes } = notebook();
      const strangers = [as('bob', { Accept }), browse(app)];
      const result = await crawl(as('ann', { Accept }), { strangers, writes: true, ignore: ['revision'] });
      expect(result).toMatchObject({
        faults: [],
        inconclusive: [],
        shared: ['/', '/me'],
        limitReached: false,
      });
      expect(result.visited).toEqual(expect.arrayContaining(['/notes?folder=1&page=2', '/notes/3/text']));
      expect(notes.map(({ text, revision }) => `${text} ${revision}`)).toEqual([
        'Merge 2',
        'Hire 2',
        'Sell 2',
        'Sweep 1',
      ]);
    },
  );

  test.each(BACKINGS)('with tenants, roles and nested routers (%s)', async (backing) => {
    const { app, data } = workspace(backing);
    const before = structuredClone(data);
    const [ann, bob, eve] = ['ann', 'bob', 'eve'].map((User) => browse(app, { headers: { User } }));
    const { faults, inconclusive, visited } = await crawl(ann, { strangers: [bob, eve], writes: true });
    expect([faults, inconclusive]).toEqual([[], []]);
    expect(visited).toContain('/orgs/1/projects/1/tasks/1/comments/2');
    expect(data).toEqual(before);
  });
});

describe('a stranger who can read', () => {
  test('a resource at its URL', async () => {
    const { faults } = await crawlNotebook(['item']);
    expect(placesOf(faults)).toEqual(ANNS_NOTES);
    expect(faults[0].detail).toMatch(
      /^strangers\[0\] can read it, .* of \/notes\/1 in \/notes led the caller here/,
    );
  });

  test('a download', async () => {
    const { faults } = await crawlNotebook(['download']);
    expect(placesOf(faults)).toEqual(ANNS_NOTES.map((place) => `${place}/text`));
  });

  test('the signed address of a file in another store', async () => {
    const store = await listen((req, res) => res.end());
    let signature = 0;
    const app = appWith((app) => {
      app.get('/', (req, res) => res.hal({ links: { file: req.get('User') && '/file' } }));
      app.get('/file', (req, res) => res.redirect(`${store.origin}/1?signature=${++signature}`));
    }, LEAN);
    const { faults } = await crawl(browse(app, { headers: { User: 'ann' } }), { strangers: [browse(app)] });
    await store.close();
    expect(placesOf(faults)).toEqual(['leak /file']);
  });

  test('nothing, because their token is refused, proves little', async () => {
    const { app, as } = notebook([], LEAN);
    const strangers = [browse(app, { headers: { Authorization: 'Bearer expired' } })];
    const { inconclusive } = await crawl(as('ann'), { strangers });
    expect(inconclusive).toMatchObject([
      { href: '/', detail: expect.stringContaining('may not be signed in') },
    ]);
  });

  test('rows in their own list', async () => {
    const { faults } = await crawlNotebook(['list']);
    expect(faults).toContainEqual({
      kind: 'leak',
      href: '/notes',
      detail: expect.stringMatching(/is shown \/notes\/1, \/notes\/2 here.* \/notes\/1 itself answers 404/),
    });
  });

  test('rows in a page that only the caller is led to', async () => {
    const { faults } = await crawlNotebook(['filter']);
    expect(placesOf(faults)).toEqual(['', '&page=1', '&page=2'].map((page) => `leak /notes?folder=1${page}`));
    expect(faults[2].detail).toContain('is shown /notes/3 here');
  });

  test('a row in an embed that must be asked for', async () => {
    const { faults } = await crawlNotebook(['embed']);
    expect(faults).toEqual([
      { kind: 'leak', href: '/notes/4', detail: expect.stringContaining('/folders/1') },
    ]);
  });

  test('everything, through their own links, makes it shared', async () => {
    const { faults, shared } = await crawlNotebook(['list', 'item', 'folder', 'filter', 'download']);
    expect([faults, shared]).toEqual([[], expect.arrayContaining(['/notes/1', '/folders/1'])]);
  });

  test('only a sign-in page, or a resource of their own, has found no leak', async () => {
    const app = appWith((app) => {
      const isAnn = (req) => req.get('User') === 'ann';
      app.get('/', (req, res) => res.hal({ links: isAnn(req) ? { a: '/secret', b: '/billing' } : {} }));
      app.get('/secret', (req, res) =>
        isAnn(req) ? res.hal({ state: { id: 1 } }) : res.redirect('/sign-in'),
      );
      app.get('/sign-in', (req, res) => res.send('<h1>Sign in</h1>'));
      app.get('/billing', (req, res) => res.hal({ state: { plan: 'free', payer: req.get('User') } }));
    }, LEAN);
    const [ann, bob] = ['ann', 'bob'].map((User) => browse(app, { headers: { User } }));
    expect(await crawl(ann, { strangers: [bob] })).toMatchObject({ faults: [], visited: { length: 3 } });
  });
});

describe('a stranger who can submit', () => {
  test.each([
    ['edit', 'PUT /notes/1'],
    ['share', 'POST /notes/1/shares'],
    ['delete', 'DELETE /notes/1'],
  ])('the form %s', async (form, request) => {
    const { faults } = await crawlNotebook([form], { writes: true });
    expect(placesOf(faults).sort()).toEqual(ANNS_NOTES);
    expect(faults.find(({ href }) => href === '/notes/1').detail).toContain(
      `can submit the form "${form}" (${request})`,
    );
  });

  test('a form that only the HTML page shows', async () => {
    const { as } = notebook(['share'], { formatters: [hal(), html()] });
    const { faults } = await crawl(as('ann'), { strangers: [as('bob')], writes: true, ignore: ['revision'] });
    expect(placesOf(faults)).toEqual(ANNS_NOTES);
  });

  test('several forms is found out in all, since DELETE comes last', async () => {
    expect((await crawlNotebook(['edit', 'share', 'delete'], { writes: true })).faults).toHaveLength(9);
  });

  test('is not cleared by the refusal of a made-up body', async () => {
    const { faults, inconclusive } = await crawlNotebook(['share', 'picky'], { writes: true });
    expect([faults, placesOf(inconclusive)]).toEqual([[], ANNS_NOTES]);
    expect(inconclusive[0].detail).toMatch(/answers 422 \(Wrong code\.\).*values\.share/);
    const given = await crawlNotebook(['share', 'picky'], {
      writes: true,
      values: { share: { code: 'OK200' } },
    });
    expect([placesOf(given.faults), given.inconclusive]).toEqual([ANNS_NOTES, []]);
  });

  test('a hidden form of a shared resource, whose write is made before it is refused', async () => {
    const poll = { votes: 0 };
    const app = appWith((app) => {
      app.get('/', (req, res) =>
        res.hal({ state: poll, forms: { vote: req.get('User') && { method: 'POST' } } }),
      );
      app.post('/', (req, res) => res.sendStatus(++poll.votes && 403));
    }, LEAN);
    const { faults } = await crawl(browse(app, { headers: { User: 'ann' } }), {
      strangers: [browse(app)],
      writes: true,
    });
    expect(faults).toMatchObject([
      { kind: 'leak', detail: expect.stringContaining('403, and changes votes from 0 to 1') },
    ]);
  });
});

describe('what a crawl sends', () => {
  const writesIn = (requests) =>
    new Set(requests.filter((one) => !one.includes(' GET ')).map((one) => one.replace(/ \/.*/, '')));

  test('is only GET without writes', async () => {
    const { requests, faults } = await crawlNotebook(['edit', 'share', 'delete', 'prefill']);
    expect([writesIn(requests), faults]).toEqual([new Set(), []]);
  });

  test('as the caller is never a POST or a DELETE, and is never what is skipped', async () => {
    const skip = (href, method) => method === 'DELETE' || href === '/me';
    const { requests } = await crawlNotebook([], { writes: true, skip });
    expect(writesIn(requests)).toEqual(new Set(['ann PUT', 'bob PUT', 'bob POST']));
    expect(requests).not.toContain('ann GET /me');
  });
});

test('an untouched form that changes the state is a fault, apart from what is ignored', async () => {
  const { faults } = await crawlNotebook(['prefill'], { writes: true });
  expect(faults).toEqual([
    {
      kind: 'edit',
      href: '/notes/1',
      detail: expect.stringContaining('"edit" untouched changes pinned from true to false.'),
    },
  ]);
  expect((await crawlNotebook([], { writes: true, ignore: [] })).faults[0].detail).toContain(
    'revision from 1 to 2',
  );
});

test.each([
  ['offset', '/notes?page=2 repeats /notes/2 from /notes.'],
  ['total', 'Its total is 4, but its pages hold 3.'],
])('a wrong %s is a paging fault', async (flaw, detail) => {
  const { faults } = await crawlNotebook([flaw], { strangers: [] });
  expect(faults[0]).toEqual({ kind: 'paging', href: '/notes', detail: expect.stringContaining(detail) });
});

test('a crawl that the limit ends does not claim that nothing leaks', async () => {
  const { faults, limitReached } = await crawlNotebook([], { limit: 5, writes: true });
  expect([limitReached, placesOf(faults)]).toEqual([true, ['limit /', 'limit /']]);
});
