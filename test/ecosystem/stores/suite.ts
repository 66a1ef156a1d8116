import { setTimeout as sleep } from 'node:timers/promises';
import { serve } from './api';
import { testAgainstModel } from './model';

const [HALL, OTHER_HALL] = ['a', 'b'].map((digit) => `${digit.repeat(8)}-0000-4000-8000-000000000000`);
const range = (length) => Array.from({ length }, (_, index) => index + 1);
const pointersOf = ({ status, body }) => [status, ...(body.errors ?? []).map((error) => error.pointer)];
const statusesOf = async (answers) => (await Promise.all(answers)).map(({ status }) => status).sort();

/**
 * What every store must do. `open` is a function of databases.ts. The traits say what else this one has:
 * `isOrm` for constraints and column types, `isSynchronous` where a transaction cannot wait, and `isPostgres`.
 */
export function testStore(open, traits) {
  const given = { database: undefined, api: undefined };
  let database, api;

  beforeAll(async () => {
    database = given.database = await open();
    api = given.api = await serve(database.stores);
  });

  afterAll(async () => {
    await api?.close();
    await database?.close();
  });

  beforeEach(async () => {
    api.reset();
    await database.seed({
      labels: range(3).map((id) => ({ id, name: `Label ${id}` })),
      items: [
        { id: 1, title: 'One', code: 'x', rank: 0, labelIds: [1, 2], extra: ['red', 'blue'] },
        { id: 2, title: 'Two', code: 'y', mainLabelId: 3, status: 'done', extra: ['red'] },
        { id: 3, title: 'Of another tenant', tenant: 'b', labelIds: [1] },
        { id: 4, title: 'Deleted', deletedAt: '2030-01-01T00:00:00.000Z', labelIds: [1] },
        { id: 7, title: 'Of a third tenant', tenant: 'c' },
      ],
      seats: [HALL, OTHER_HALL].flatMap((hall) => range(3).map((number) => ({ hall, number }))),
    });
  });

  const item = async (id) => (await api.get(`/items/${id}`)).body;
  const patch = (id, body, headers = {}) => api.send('PATCH', `/items/${id}`, body, headers);
  const act = (handler) => ((api.hooks.act = handler), api.send('POST', '/items/1/act'));

  testAgainstModel(given, traits);

  describe('finding', () => {
    test.each(['abc', '01', '1.0', '%2B1', '1%00', '2147483648', '9'.repeat(30), "1'%20or%201=1"])(
      'the id %s names no row, for a read or a write',
      async (id) => {
        expect(await statusesOf([api.get(`/items/${id}`), patch(id, { title: 'x' })])).toEqual([404, 404]);
      },
    );

    test('a value that no column could hold matches nothing', async () => {
      expect(await api.ids('token=abc')).toEqual([]);
      expect(await api.ids('rank=0&rank=1e30')).toEqual([1]);
      expect(await api.ids('token[ne]=abc')).toEqual([1, 2]);
      expect((await api.get('/halls/abc/seats/1')).status).toBe(404);
    });

    test('a scope may list ten thousand values', async () => {
      api.hooks.scope = () => ({ id: range(10_000).reverse() });
      expect(await api.ids('sort=-title')).toEqual([2, 1, 3, 7]);
      expect(await api.page('/numbered?limit=1&page=2')).toMatchObject({ ids: [2], total: 4 });
    });

    test.each([
      [{}, [1, 2, 3, 7]],
      [{ tenant: [] }, []],
      [{ tenant: ['b', 'c'] }, [3, 7]],
      [{ code: null }, [3, 7]],
      [{ code: [null, 'y'] }, [2, 3, 7]],
      [{ labelIds: 1 }, [1, 3]],
      [{ status: ['done', 'unheard of'] }, [2]],
    ])('the scope %j has the rows %j', async (scope, ids) => {
      api.hooks.scope = () => scope;
      expect(await api.ids()).toEqual(ids);
    });

    test.each([
      [undefined],
      [null],
      [[]],
      [{ tenant: undefined }],
      [{ tenant: ['a', undefined] }],
      [{ tenat: 'a' }],
      [{ OR: [{ tenant: undefined }] }],
      [new Map()],
    ])('the scope %p is a mistake, and never every row', async (scope) => {
      api.hooks.scope = () => scope;
      expect((await api.get('/items')).status).toBe(500);
      expect(String(api.errors)).toMatch(/^TypeError: resourceRouter: scope/);
    });

    test('a cursor that is cut, made up or of another sort is refused', async () => {
      const { next } = await api.page('/items?sort=title&limit=1');
      const cursor = new URL(next, 'http://x').searchParams.get('cursor');
      const queries = [
        `sort=-title&cursor=${cursor}`,
        `sort=title&cursor=${cursor.slice(0, -2)}`,
        'cursor=abc',
      ];
      expect(await statusesOf(queries.map((query) => api.get(`/items?${query}`)))).toEqual([400, 400, 400]);
    });

    test('a page that has become empty leads back to the last row', async () => {
      const { next } = await api.page('/items?limit=1');
      await api.send('DELETE', '/items/2');
      const empty = await api.page(next);
      expect([empty.ids, empty.next, (await api.page(empty.prev)).ids]).toEqual([[], undefined, [1]]);
    });
  });

  describe('writing', () => {
    test('an insert gets an id, the first version and the values of the scope', async () => {
      const { status, body, headers } = await api.send('POST', '/items', {
        title: 'New',
        labelIds: [3, 1, 3],
      });
      expect([status, body.revision, body.labelIds]).toEqual([201, 1, [1, 3]]);
      expect((await api.get(headers.get('location'))).body).toMatchObject({ id: body.id, labelIds: [1, 3] });
    });

    test('each change raises the version, a change of a list too, and no change does not', async () => {
      const revisions = [];
      for (const body of [{ title: 'New' }, { title: 'New' }, { labelIds: [3] }, { labelIds: [3] }]) {
        revisions.push((await patch(1, body)).body.revision);
      }
      expect(revisions).toEqual([2, 2, 3, 3]);
    });

    test.each([[{ revision: 9 }], [{ deletedAt: new Date(0) }]])(
      'a handler cannot set %j',
      async (changes) => {
        expect((await act(({ update }) => update({ title: 'New', ...changes }))).status).toBe(500);
        expect([String(api.errors), (await item(1)).title]).toEqual([
          expect.stringMatching(/cannot be changed/),
          'One',
        ]);
      },
    );

    test('a composite key names one row', async () => {
      await api.send('PATCH', `/halls/${HALL}/seats/1`, { guest: 'Ann' });
      await api.send('DELETE', `/halls/${HALL}/seats/2`);
      await api.send('POST', `/halls/${HALL}/seats`, { number: 4, guest: null });
      const seatsOf = async (hall) =>
        (await api.walk(`/halls/${hall}/seats?sort=guest&limit=1`)).map(
          ({ rows }) => `${rows[0].number} ${rows[0].guest}`,
        );
      expect(await seatsOf(HALL)).toEqual(['1 Ann', '3 null', '4 null']);
      expect(await seatsOf(OTHER_HALL)).toEqual(['1 null', '2 null', '3 null']);
    });

    test('a write that leaves the scope is undone, with its list', async () => {
      api.hooks.scope = () => ({ status: 'todo' });
      expect((await patch(1, { status: 'done', labelIds: [3] })).status).toBe(403);
      expect(await item(1)).toMatchObject({ status: 'todo', labelIds: [1, 2], revision: 1 });
    });

    test('of twenty edits with one If-Match, one succeeds', async () => {
      const etag = (await api.get('/items/1')).headers.get('etag');
      const statuses = await statusesOf(range(20).map((rank) => patch(1, { rank }, { 'If-Match': etag })));
      expect([statuses, (await item(1)).revision]).toEqual([[200, ...Array(19).fill(412)], 2]);
    });
  });

  if (!traits.isSynchronous) {
    describe('a handler that waits', () => {
      test('loses no update among twenty', async () => {
        const increment = async ({ row, update }) => (await sleep(1), update({ rank: row.rank + 1 }));
        expect(await statusesOf(range(20).map(() => act(increment)))).toEqual(Array(20).fill(200));
        expect(await item(1)).toMatchObject({ rank: 20, revision: 21 });
      });

      test('shows nobody its uncommitted rows, and its error undoes them and is passed on', async () => {
        const error = new Error('Out of paper');
        let during;
        await act(async ({ update, insert }) => {
          await update({ title: 'Uncommitted', labelIds: [3] });
          await insert({ title: 'Uncommitted' });
          during = api.page('/items');
          await Promise.race([during, sleep(100)]);
          throw error;
        });
        const before = [{ title: 'One', labelIds: [1, 2] }, { title: 'Two' }];
        expect([(await during).rows, (await api.page('/items')).rows]).toMatchObject([before, before]);
        expect(api.errors[0]).toBe(error);
      });
    });

    test("the store's own condition is a scope, and no filter escapes it", async () => {
      api.hooks.scope = () => database.eitherTenant('b', 'c');
      expect([await api.ids(), await api.ids('id=7&id=1')]).toEqual([[3, 7], [7]]);
      expect(await statusesOf([patch(1, { rank: 1 }), patch(3, { rank: 1 })])).toEqual([200, 404]);
    });

    test('a filter looks into a JSON array', async () => {
      expect([await api.ids('extra=blue'), await api.ids('extra=red&extra=green')]).toEqual([[1], [1, 2]]);
    });
  }

  if (traits.isOrm) {
    describe("the database's refusals", () => {
      test.each([
        [{ code: 'y' }, 409],
        [{ mainLabelId: 99 }, 422],
        [{ lateLabelId: 99 }, 422],
        [{ labelIds: [1, 99] }, 422],
        [{ note: 'a\0b' }, 422],
        [{ extra: ['\0'] }, 422],
        [{ seenAt: '0000-01-01T00:00:00Z' }, 422],
        [{ rank: 1e19 }, 422],
        [{ rank: 1.5 }, 422],
        [{ big: '9223372036854775808' }, 422],
      ])('%j is a %i that points at the field, and changes nothing', async (body, status) => {
        const expected = [status, `#/${Object.keys(body)[0]}`];
        expect(pointersOf(await patch(1, { title: 'New', ...body }))).toEqual(expected);
        expect(pointersOf(await api.send('POST', '/items', { title: 'New', ...body }))).toEqual(expected);
        expect((await api.page('/items')).rows).toMatchObject([
          { title: 'One', labelIds: [1, 2] },
          { id: 2 },
        ]);
        expect((await patch(1, { title: 'Still writable' })).status).toBe(200);
      });

      test('a missing value, a CHECK and a taken composite key show no SQL', async () => {
        const answers = [
          await api.send('POST', '/items', { note: 'No title' }),
          await patch(1, { rank: -5000 }),
          await api.send('POST', `/halls/${HALL}/seats`, { number: 1, guest: null }),
        ];
        expect(answers.map(pointersOf)).toEqual([
          [422, '#/title'],
          [422, expect.any(String)],
          [409, '#/number'],
        ]);
        expect(answers.map(({ text }) => text).join()).not.toMatch(/constraint|insert|sqlite|sane/i);
      });

      test('a row that others need is not deleted', async () => {
        expect([(await api.send('DELETE', '/labels/3')).status, (await api.get('/labels/3')).status]).toEqual(
          [409, 200],
        );
      });

      test('a bound that the column cannot hold is a 400', async () => {
        expect(
          await statusesOf(['rank[gt]=1e30', 'title[lt]=%00'].map((query) => api.get(`/items?${query}`))),
        ).toEqual([400, 400]);
      });
    });

    test('a removed member becomes null, or the default where it may not be null', async () => {
      await patch(1, { urgent: true });
      const { body } = await act(({ update }) =>
        update({ code: undefined, urgent: undefined, extra: undefined }),
      );
      expect(body).toMatchObject({ code: null, urgent: false, extra: null });
      expect(await database.query('select id from items where id = 1 and extra is null')).toHaveLength(1);
    });

    test('a list is written as a difference, so the pairs that stay keep their other columns', async () => {
      await database.query("update item_labels set remark = 'old'");
      await patch(1, { labelIds: [2, 3] });
      const pairs = await database.query(
        'select label_id, remark from item_labels where item_id = 1 order by 1',
      );
      expect(pairs.map((pair) => `${pair.label_id} ${pair.remark}`)).toEqual(['2 old', '3 null']);
    });

    test('a list may have thousands of ids', async () => {
      const labelIds = range(4000);
      await database.seed({ labels: labelIds.map((id) => ({ id, name: '' })), items: [{ id: 1 }] });
      await act(({ update }) => update({ labelIds }));
      expect((await item(1)).labelIds).toEqual(labelIds);
      await patch(1, { labelIds: [7] });
      expect((await item(1)).labelIds).toEqual([7]);
    });

    test('a soft delete keeps the row, and an edit that changes nothing writes nothing', async () => {
      await api.send('DELETE', '/items/1');
      await api.send('PATCH', `/halls/${HALL}/seats/1`, { guest: null });
      expect(
        await database.query('select id from items where id = 1 and deleted_at is not null'),
      ).toHaveLength(1);
      expect(await database.query('select number from seats where updated_at is not null')).toHaveLength(0);
    });
  }

  if (traits.isPostgres) {
    test('a refusal that a handler catches still fails the request, since PostgreSQL has undone its other writes', async () => {
      const { status } = await act(async ({ update, insert }) => {
        const row = await update({ title: 'New' });
        await insert({ title: 'Same code', code: 'y' }).catch(() => {});
        return row;
      });
      expect([status, (await item(1)).title]).toEqual([409, 'One']);
    });

    test.each([[{ title: 'x'.repeat(41) }], [{ price: 1e6 }], [{ token: 'abc' }], [{ rank: 2 ** 31 }]])(
      "PostgreSQL's types refuse %j at its field",
      async (body) => {
        expect(pointersOf(await patch(1, body))).toEqual([422, `#/${Object.keys(body)[0]}`]);
      },
    );
  }
}
