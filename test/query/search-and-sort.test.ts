import { memoryStore } from 'express-hypermedia';
import { HAL_FORMS } from '../support/app';
import { book, catalogue } from '../support/catalogue';

const { given, refusal } = catalogue();
const order = async (call) =>
  (await call).sort.map(({ property, descending }) => (descending ? '-' : '') + property).join();

describe('search', () => {
  test.each(['q=50%25_a,b', 'filter[q]=50%25_a,b'])('?%s gives the text as it is', async (query) => {
    expect((await given(query, 'staff')).search).toEqual({ text: '50%_a,b', properties: ['name', 'notes'] });
  });

  test('a blank is no search', async () => {
    expect((await given('q=')).search).toBeUndefined();
  });

  test('leaves out a field that the caller may not read', async () => {
    expect((await given('q=tea')).search).toEqual({ text: 'tea', properties: ['name'] });
  });

  test('is forbidden, and not offered, where no field is left', async () => {
    const { refusal, get } = catalogue({ collection: { search: ['notes'] } });
    expect(await refusal('q=tea', 403)).toBe('You are not permitted to search with q.');
    const { body } = await get('').accept(HAL_FORMS);
    expect(body._links.search.href).not.toMatch(/\bq\b/);
    expect(body._templates.search.properties.map(({ name }) => name)).not.toContain('q');
  });

  test('has one text of at most 200 characters', async () => {
    expect((await given(`q=${encodeURIComponent('🍵'.repeat(200))}`)).search.text).toHaveLength(400);
    expect(await refusal(`q=${'x'.repeat(201)}`)).toBe('q must be at most 200 characters long');
    expect(await refusal('q=a&filter[q]=b')).toBe('filter[q] was given twice');
  });
});

describe('sort', () => {
  test.each([
    ['', 'bookId'],
    ['sort=-due_on,title', '-dueOn,name,bookId'],
    ['sort=-due_on&sort=title', '-dueOn,name,bookId'],
    ['sort[]=+title', 'name,bookId'],
    ['sort=%2Btitle', 'name,bookId'],
    ['sort=title,-id', 'name,-bookId'],
    ['sort=-id,title', '-bookId'],
  ])('?%s ends with the id', async (query, expected) => {
    expect(await order(given(query))).toBe(expected);
  });

  test.each([
    ['sort=pages', 'sort must be among id, -id, title, -title, due_on, -due_on, not "pages"'],
    ['sort=--title', 'sort must be among id, -id, title, -title, due_on, -due_on, not "--title"'],
    ['sort=title,-title', 'sort must not have the same item twice'],
  ])('?%s is refused', async (query, detail) => {
    expect(await refusal(query)).toBe(detail);
  });

  test('by a field that the caller may not read is forbidden', async () => {
    expect(await refusal('sort=title,-cost', 403)).toBe('You are not permitted to sort by cost.');
    expect(await order(given('sort=-cost', 'staff'))).toBe('-cost,bookId');
  });

  test('defaultSort holds until the client sorts, and may name a field that clients cannot', async () => {
    const { given, get } = catalogue({ collection: { defaultSort: '-added_at' } });
    expect(await order(given('sort='))).toBe('-addedAt,bookId');
    expect(await order(given('sort=title'))).toBe('name,bookId');
    expect((await get('').accept(HAL_FORMS)).text).not.toContain('-added_at');
  });

  test('defaultSort does not give away the order of a field that the caller may not read', async () => {
    const { given, get } = catalogue({ collection: { defaultSort: '-cost,title' } });
    expect(await order(given('', 'staff'))).toBe('-cost,name,bookId');
    expect(await order(given(''))).toBe('name,bookId');
    expect((await get('').accept(HAL_FORMS)).text).not.toContain('cost');
  });
});

describe("JSON:API's spelling of a page", () => {
  test.each([
    ['page', 'page[number]=2&page[size]=5', { offset: 5, limit: 5 }, 'page[number]=3&page[size]=5'],
    ['page', 'page[size]=5', { offset: 0, limit: 5 }, 'page[size]=5&page[number]=2'],
    ['page', 'page[size]=5&page=2', { offset: 5, limit: 5 }, 'page[size]=5&page=3'],
    ['page', 'filter[status]=live&limit=5', { offset: 0, limit: 5 }, 'filter[status]=live&limit=5&page=2'],
    ['offset', 'page[offset]=7&page[limit]=5', { offset: 7, limit: 5 }, 'page[offset]=12&page[limit]=5'],
    ['cursor', 'page[cursor]=c&page[size]=900', { cursor: 'c', limit: 200 }, 'page[cursor]=n&page[size]=200'],
  ])('by %s, ?%s is read, and kept in the links', async (by, query, page, next) => {
    const { get, calls } = catalogue({ collection: { paging: { by } } });
    const { body } = await get(query).expect(200);
    expect(calls[0].page).toMatchObject(page);
    expect(decodeURIComponent(body._links.next.href)).toBe(`/books?${next}`);
  });

  test.each([
    ['offset=5', 'offset is not how this collection is paged. Use page and limit'],
    ['page[cursor]=c', 'page[cursor] is not how this collection is paged. Use page[number] and page[size]'],
    ['page[number]=0', 'page[number] must be a whole number from 1, not "0"'],
    ['page=1&page[number]=2', 'page[number] means the same as page. Give one of them'],
  ])('?%s is refused', async (query, detail) => {
    expect(await refusal(query)).toBe(detail);
  });
});

test('with a store, one declaration filters, searches and sorts', async () => {
  const rows = [
    book(1, { name: 'Tea', price: '9.50' }),
    book(2, { name: 'Green tea', price: '10.00', dueOn: '2030-01-02' }),
    book(3, { name: 'Coffee', price: '100.00', dueOn: '2030-01-05' }),
    book(4, { name: 'TEA for two', price: '20.00', dueOn: '2030-01-09', status: 'gone' }),
  ];
  const { get } = catalogue({}, { store: memoryStore(rows), load: undefined, list: undefined });
  const ids = async (query) => (await get(query).expect(200)).body._embedded.item.map(({ id }) => id);
  expect(await ids('q=tea&sort=-due_on')).toEqual([4, 2, 1]);
  expect(await ids('status[ne]=gone&due_on[ne]=2030-01-02&added_at[lte]=2030-01-01')).toEqual([1, 3]);
  expect(await ids('pages[gte]=200&pages[lt]=1000&price=10.00,20.00')).toEqual([2, 4]);
});
