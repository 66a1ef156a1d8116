import express, { type Express, type RequestHandler } from 'express';
import {
  checkVersion,
  defineResource,
  invalidate,
  paginate,
  Problem,
  readPage,
  resourceRouter,
  route,
  validate,
  validateQuery,
  wantsEmbedded,
} from 'express-hypermedia';
import { z } from 'zod';
import { middleware } from './contender';
import { medians, warmUp } from './measure';
import { table, timeCell } from './report';
import { HAL, request } from './request';
import { FIELDS, orderRows, type CustomerRow, type OrderRow } from './workloads/real-rows';

const orders = route('/orders');
const order = orders.child('/:id');
const params = z.object({ id: z.uuid() });
const filter = z.object({ status: z.enum(['open', 'shipped']).optional() });
const amendment = z.object({ note: z.string().max(200), tags: z.array(z.string()) });
const isOpen = (row: OrderRow) => row.status === 'open';

const Customer = defineResource<CustomerRow>()({
  fields: ['id', 'name', 'email'],
  links: { self: route('/customers/:id') },
});

const Order = defineResource<OrderRow>()({
  type: 'Order',
  fields: FIELDS,
  params,
  links: { self: order },
  embedded: { customer: { resource: Customer } },
  lockVersion: (row) => row.placedAt,
  forms: {
    amend: { method: 'PUT', schema: amendment, when: isOpen },
    adjust: { method: 'PATCH', schema: amendment, when: isOpen },
  },
  collection: { href: orders, query: filter },
});

const rows = orderRows(20);
const byId = new Map(rows.map((row) => [row.id, row]));

function routed(): Express {
  const router = resourceRouter(Order, {
    load: ({ params: { id } }) => byId.get(id),
    list: () => ({ rows, total: 500 }),
    forms: {
      amend: ({ row, input }) => ({ ...row, ...input }),
      adjust: ({ row, input }) => ({ ...row, ...input }),
    },
  });
  return express().use(middleware, router);
}

/** The same checks and the same answers, from the public pieces. */
function byHand(): Express {
  const app = express().use(middleware);
  const load = (given: unknown) => {
    const row = byId.get(params.safeParse(given).data?.id ?? '');
    if (!row) throw new Problem({ status: 404 });
    return row;
  };
  app.get(orders.path, validateQuery(filter), (req, res) => {
    wantsEmbedded(req, 'customer');
    const search = {
      method: 'GET',
      target: orders(),
      title: 'Search',
      schema: filter,
      values: res.locals.query,
    };
    const items = rows.map(Order.represent);
    res.hal(
      paginate(readPage(req), {
        items,
        total: 500,
        links: { search: '/orders{?status}' },
        forms: { search },
      }),
    );
  });
  app.get(order.path, (req, res) => {
    wantsEmbedded(req, 'customer');
    res.hal(Order.represent(load(req.params)));
  });
  const edit: RequestHandler<object, unknown, object> = (req, res) => {
    wantsEmbedded(req, 'customer');
    const row = load(req.params);
    checkVersion(req, row.placedAt);
    if (!isOpen(row)) throw new Problem({ status: 409 });
    invalidate(res, order(row), orders());
    res.hal(Order.represent({ ...row, ...req.body }));
  };
  app.put(order.path, validate(amendment), edit);
  app.patch(order.path, validate(amendment.partial()), edit);
  return app;
}

export async function compareRouter(): Promise<void> {
  const one = order({ id: rows.find(isOpen)?.id ?? '' });
  const body = Buffer.from(JSON.stringify({ note: 'Ring twice, “please”', tags: ['gift'] }));
  const patch = Buffer.from(JSON.stringify({ note: 'Ring twice' }));
  const cases: [string, (app: Express) => Promise<Buffer | string>][] = [
    ['GET of one order', (app) => request(app, HAL, one)],
    ['GET of a page of 20', (app) => request(app, HAL, '/orders?status=open')],
    ['PUT of one order', (app) => request(app, HAL, one, { method: 'PUT', body })],
    ['PATCH of one order', (app) => request(app, HAL, one, { method: 'PATCH', body: patch })],
  ];
  const apps = [byHand(), routed()];
  await warmUp(cases.flatMap(([, send]) => apps.map((app) => () => send(app))));
  const lines = [];
  for (const [name, send] of cases) {
    const documents = new Set<string>();
    for (const app of apps) documents.add(String(await send(app)));
    if (documents.size > 1) throw new Error(`${name} gives different documents.`);
    const [base, time] = await medians(apps.map((app) => () => send(app)));
    lines.push([name, timeCell(base, base), timeCell(time, base)]);
  }
  table('A routed request', ['Request', 'By hand, with this library', 'resourceRouter'], lines);
}
