import { HAL_FORMS } from '../support/app';
import { catalogue } from '../support/catalogue';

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
