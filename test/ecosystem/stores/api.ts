import { defineResource, resourceRouter, route } from 'express-hypermedia';
import { z } from 'zod';
import { appWith, HAL, listen } from '../../support/app';
import { STATUSES } from './tables';

// The schemas are looser than the columns, so that bad values reach the store.
const values = z.object({
  title: z.string(),
  note: z.string().nullable(),
  status: z.enum(STATUSES),
  rank: z.number().nullable(),
  big: z.coerce.bigint().nullable(),
  price: z.number().nullable(),
  ratio: z.number().nullable(),
  urgent: z.boolean(),
  token: z.string().nullable(),
  seenAt: z.iso.datetime().nullable(),
  extra: z.array(z.string()).nullable(),
  code: z.string().nullable(),
  mainLabelId: z.int().nullable(),
  lateLabelId: z.int().nullable(),
  labelIds: z.array(z.int()),
});

export const SORTABLE = [
  'title',
  'note',
  'status',
  'rank',
  'big',
  'price',
  'ratio',
  'urgent',
  'token',
  'seenAt',
];

const itemsAt = (path, paging) =>
  defineResource()({
    type: 'Item',
    fields: ['id', 'revision', ...Object.keys(values.shape)],
    schema: values.extend({ id: z.int(), revision: z.int() }),
    links: { self: route(`${path}/:id`) },
    lockVersion: (item) => item.revision,
    forms: {
      edit: { method: 'PATCH', schema: values.partial() },
      delete: { method: 'DELETE' },
      act: { method: 'POST', target: route(`${path}/:id/act`), when: (item) => item.status === 'todo' },
    },
    collection: {
      href: route(path),
      filter: ['id', 'labelIds', 'extra', ...SORTABLE],
      search: ['title', 'note'],
      sort: ['id', ...SORTABLE],
      paging,
      forms: { create: { method: 'POST', schema: values.partial() } },
    },
  });

const Label = defineResource()({
  type: 'Label',
  links: { self: route('/labels/:id') },
  forms: { delete: { method: 'DELETE' } },
});

const seat = z.object({ number: z.int(), guest: z.string().nullable() });

const Seat = defineResource()({
  type: 'Seat',
  fields: ['hall', 'number', 'guest'],
  schema: seat.extend({ hall: z.uuid() }),
  links: { self: route('/halls/:hall/seats/:number') },
  forms: { edit: { method: 'PATCH', schema: seat.pick({ guest: true }) }, delete: { method: 'DELETE' } },
  collection: {
    href: route('/halls/:hall/seats'),
    sort: ['guest'],
    paging: { by: 'cursor' },
    forms: { create: { method: 'POST', schema: seat } },
  },
});

/**
 * Serves the stores: the items at /items by cursor and at /numbered by page, /labels and /halls/:hall/seats.
 * A test sets `hooks.scope`, and `hooks.act`, the handler of POST /items/:id/act.
 */
export async function serve(stores) {
  const hooks: Record<string, (given) => unknown> = {};
  const items = {
    store: stores.items,
    scope: (given) => hooks.scope(given),
    forms: { act: (given) => hooks.act(given) },
  };
  const app = appWith((app) =>
    app.use(
      resourceRouter(itemsAt('/items', { by: 'cursor' }), items),
      resourceRouter(itemsAt('/numbered', { by: 'page' }), items),
      resourceRouter(Label, { store: stores.labels }),
      resourceRouter(Seat, { store: stores.seats }),
    ),
  );
  const { origin, close } = await listen(app);

  async function send(method, path, body = undefined, headers = {}) {
    const response = await fetch(new URL(path, origin), {
      method,
      headers: { Accept: HAL, ...(body && { 'Content-Type': 'application/json' }), ...headers },
      body: body && JSON.stringify(body),
    });
    const text = await response.text();
    return { status: response.status, headers: response.headers, text, body: text && JSON.parse(text) };
  }

  async function page(path) {
    const { status, text, body } = await send('GET', path);
    if (status !== 200) throw app.errors.at(-1) ?? new Error(`GET ${path}: ${text}`);
    const rows = Object.values(body._embedded ?? {}).flat();
    const { next, prev } = body._links;
    return { rows, ids: rows.map((row) => row.id), total: body.total, next: next?.href, prev: prev?.href };
  }

  return {
    hooks,
    errors: app.errors,
    close,
    send,
    page,
    get: (path) => send('GET', path),
    ids: async (query = '') => (await page(`/items?limit=100&${query}`)).ids,
    /** The page at `path`, and each that the link `way` leads to from there. */
    async walk(path, way = 'next') {
      const pages = [await page(path)];
      while (pages.at(-1)[way] && pages.length < 100) pages.push(await page(pages.at(-1)[way]));
      return pages;
    },
    reset() {
      hooks.scope = () => ({ tenant: 'a' });
      app.errors.length = 0;
    },
  };
}
