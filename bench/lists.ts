import express, { type Express } from 'express';
import { defineResource, resourceRouter, route } from 'express-hypermedia';
import { z } from 'zod';
import { middleware } from './contender';
import { median, medians } from './measure';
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

type Send = () => Promise<Buffer | string>;

/** Two lines of a table: processor time, and the median request, which pauses for garbage or other programs do not move. */
async function compare(name: string, sends: readonly Send[]): Promise<string[][]> {
  for (const send of sends) {
    const text = String(await send());
    if (!text.includes('"_embedded"')) throw new Error(`The answer is not a page: ${text}`);
  }
  const samples = sends.map((send) => ({ send, times: [] as number[] }));
  for (let run = 0; run < 8000; run++) {
    for (const { send, times } of run % 2 ? samples : samples.toReversed()) {
      const start = performance.now();
      await send();
      // The first half is the warm-up.
      if (run >= 4000) times.push(1000 * (performance.now() - start));
    }
  }
  const line = (measure: string, [base, time]: number[]) => [
    name,
    measure,
    timeCell(base, base),
    timeCell(time, base),
  ];
  return [
    line('Processor time', await medians(sends)),
    line(
      'Median request',
      samples.map(({ times }) => median(times)),
    ),
  ];
}

export async function compareLists(): Promise<void> {
  // An empty page, so that the time is that of the query and of the search form.
  const query = '/orders?status=open&total.gte=20&placedAt.lte=2026-03-01T00:00:00Z&sort=-placedAt';
  const sends = [serving(ByHand, []), serving(Declared, [])].map((app) => () => request(app, HAL, query));
  const reading = await compare('Three filters and a sort', sends);
  table('Reading a query', ['Request', 'Measure', 'query, in Zod', 'filter and sort'], reading);

  const lines = [];
  for (const count of [20, 100]) {
    const app = serving(Declared, orderRows(count));
    const urls = [`/orders?limit=${count}`, `/orders?limit=${count}&fields=number,status,total`];
    lines.push(
      ...(await compare(
        `${count} rows`,
        urls.map((url) => () => request(app, HAL, url)),
      )),
    );
  }
  table('Sparse fields', ['Page', 'Measure', 'Every field', 'Three fields'], lines);
}
