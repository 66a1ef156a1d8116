import { apiDocumentation, defineResource, resourceRouter, route } from 'express-hypermedia';
import { z } from 'zod';
import { appWith, withServer } from '../../support/app';
import { run } from '../../support/programs';

const PROGRAM = `
  const [url, request] = process.argv.slice(1);
  require('swagger-client')({ url })
    .then((client) => client.execute(JSON.parse(request)))
    .catch((error) => error.response ?? Promise.reject(error))
    .then(({ status, text }) => console.log(JSON.stringify({ status, text })));`;

/** What the handler gets when swagger-client makes this request, knowing only the document. */
async function receivedFor(collection, request) {
  const Note = defineResource({
    type: 'Note',
    links: { self: route('/notes/:id') },
    collection: { href: '/notes', ...collection },
  });
  let received;
  const router = resourceRouter(Note, {
    load: () => undefined,
    list: ({ query }) => ((received = query), { rows: [], total: 0 }),
    ...(collection.forms && { forms: { create: ({ input }) => ((received = input), { id: 1 }) } }),
  });
  const documentation = apiDocumentation({ title: 'Notes', resources: [Note], openApi: { version: '1' } });
  const app = appWith((one) => one.use(documentation, router));
  const output = await withServer(app, (origin) =>
    run(process.execPath, ['--eval', PROGRAM, `${origin}/docs/openapi.json`, JSON.stringify(request)]),
  );
  const { status, text } = JSON.parse(output);
  if (status >= 300) throw app.errors[0] ?? new Error(text);
  return received;
}

test.each(['application/x-www-form-urlencoded', 'multipart/form-data'])(
  'lists and objects in a body of %s arrive as they were given',
  async (contentType) => {
    const schema = z.object({
      tags: z.array(z.string()),
      one: z.array(z.string()),
      nullable: z.array(z.string()).nullable(),
      either: z.union([z.string(), z.array(z.string())]),
      pair: z.tuple([z.string(), z.int()]),
      ids: z.array(z.int()),
      address: z.object({ city: z.string(), lines: z.array(z.string()) }),
      items: z.array(z.object({ sku: z.string() })),
      grid: z.array(z.array(z.int())),
      filter: z.union([z.array(z.string()), z.object({ not: z.string() })]),
    });
    const requestBody = {
      tags: ['red', 'blue, dark'],
      one: ['a,b'],
      nullable: ['x', 'y'],
      either: ['p', 'q'],
      pair: ['left', 2],
      ids: [1, 2],
      address: { city: 'Porto', lines: ['a', 'b'] },
      items: [{ sku: 'A' }, { sku: 'B' }],
      grid: [[1, 2], [3]],
      filter: { not: 'z' },
    };
    const forms = { create: { method: 'POST', contentType, schema } };
    expect(await receivedFor({ forms }, { operationId: 'createNote', requestBody })).toEqual(requestBody);
  },
);

test('query parameters that may be objects arrive under their own names', async () => {
  const range = z.union([z.int(), z.object({ gte: z.int() })]);
  const query = z.object({
    age: range,
    size: range,
    named: range.meta({ id: 'Range' }),
    nullable: z.object({ lt: z.int() }).nullable(),
    map: z.record(z.string(), z.string()),
    tags: z.union([z.array(z.string()), z.object({ not: z.string() })]),
    nested: z.object({ due: z.object({ before: z.string() }), in: z.array(z.string()) }),
  });
  const parameters = {
    age: { gte: 3 },
    size: 4,
    named: { gte: 5 },
    nullable: { lt: 6 },
    map: { colour: 'red' },
    tags: ['a', 'b'],
    nested: { due: { before: 'May' }, in: ['x', 'y'] },
  };
  expect(await receivedFor({ query }, { operationId: 'getNoteCollection', parameters })).toEqual(parameters);
});
