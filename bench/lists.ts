import express, { type Express } from 'express';
import { defineResource, resourceRouter, route } from 'express-hypermedia';
import { z } from 'zod';
import { middleware } from './contender';
import { medians } from './measure';
import { table, timeCell } from './report';
import { HAL, request } from './request';
import { FIELDS, orderRows, type OrderRow } from './workloads/real-rows';

const status = z.enum(['open', 'shipped']);
const SPEC = {
  type: 'Order',
  fields: FIELDS,
  schema: z.object({ id: z.uuid(), number: z.int(), status, total: z.number(), placedAt: z.date() }),
  links: { self: route('/orders/:id') },
};

const Declared = defineResource<OrderRow>({
  ...SPEC,
  sparseFields: true,
  collection: { href: '/orders', filter: ['status', 'total', 'placedAt'], sort: ['number', 'placedAt'] },
});

/** The controls that the declaration draws, and none of its other operators or spellings. */
const ByHand = defineResource<OrderRow>({
  ...SPEC,
  collection: {
    href: '/orders',
    query: z.strictObject({
      status: z.array(status).optional(),
      'total.gte': z.number().optional(),
      'total.lte': z.number().optional(),
      'placedAt.gte': z.date().optional(),
      'placedAt.lte': z.date().optional(),
      sort: z.enum(['number', '-number', 'placedAt', '-placedAt']).optional(),
    }),
  },
});

function serving(definition: typeof Declared, rows: OrderRow[]): Express {
  const router = resourceRouter(definition, {
    load: () => undefined,
    list: () => ({ rows, total: rows.length }),
  });
  return express().use(middleware, router);
}

async function compare(...sends: (() => Promise<Buffer | string>)[]): Promise<string[]> {
  for (const send of sends) {
    const text = String(await send());
    if (!text.includes('"_embedded"')) throw new Error(`The answer is not a page: ${text}`);
  }
  // A whole request takes the compiler longer to settle on than the usual warm-up lasts.
  for (let run = 0; run < 5000; run++) for (const send of sends) await send();
  const [base, time] = await medians(sends);
  return [timeCell(base, base), timeCell(time, base)];
}

export async function compareLists(): Promise<void> {
  // An empty page, so that the time is that of the query and of the search form.
  const query = '/orders?status=open&total.gte=20&placedAt.lte=2026-03-01T00:00:00Z&sort=-placedAt';
  const apps = [serving(ByHand, []), serving(Declared, [])];
  const reading = await compare(...apps.map((app) => () => request(app, HAL, query)));
  table(
    'Reading a query',
    ['Request', 'query, in Zod', 'filter and sort'],
    [['Three filters and a sort', ...reading]],
  );

  const lines = [];
  for (const count of [20, 100]) {
    const app = serving(Declared, orderRows(count));
    const urls = [`/orders?limit=${count}`, `/orders?limit=${count}&fields=number,status,total`];
    lines.push([`${count} rows`, ...(await compare(...urls.map((url) => () => request(app, HAL, url))))]);
  }
  table('Sparse fields', ['Page', 'Every field', 'Three fields'], lines);
}
