import { join } from 'node:path';
import { withServer } from '../../support/app';
import { blog, blogData } from '../../support/blog';
import { ROOT, run } from '../../support/programs';

const PROGRAM = join(__dirname, 'programs/json-api.mjs');

test.each(['kitsu', 'devour-client', 'jsona', '@orbit/jsonapi'])(
  '%s lists, filters, sorts, pages, narrows, includes, edits, creates, deletes and reads an error',
  async (client) => {
    const { app, data } = blog();
    const output = await withServer(app, (origin) =>
      run(process.execPath, [PROGRAM, client, origin], ROOT, { NO_PROXY: '127.0.0.1' }),
    );
    expect(JSON.parse(output)).toEqual({
      list: ['Braga', 'Assam', 'Ceylon'],
      filter: ['Assam'],
      sort: ['Ceylon', 'Braga', 'Assam'],
      page: ['Ceylon'],
      ...(client === '@orbit/jsonapi' && {
        pageByOffset: 'page[offset] is not how this collection is paged. Use page[number] and page[size]',
      }),
      fields: ['Braga', null],
      include: ['Bo', 'Ana'],
      edit: ['Porto', 1],
      editIncluded: '3',
      create: '4',
      invalid: 'title must not be empty',
    });
    const [first, , third] = blogData().articles;
    expect(data).toEqual({
      ...blogData(),
      articles: [
        { ...first, title: 'Porto', authorId: 3 },
        third,
        { id: 4, title: 'New', status: 'draft', settings: {}, authorId: 2, tagIds: [2] },
      ],
    });
  },
);
