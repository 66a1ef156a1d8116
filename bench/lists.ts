import express, { type Express } from 'express';
import { defineResource, resourceRouter, route } from 'express-hypermedia';
import { z } from 'zod';
import { middleware } from './contender';
import { medians } from './measure';
import { ratio, table } from './report';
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

/** A rule that hides `total` from the caller, or lets them read it. */
const protecting = (mayRead: boolean) =>
  defineResource<OrderRow>({
    ...SPEC,
    collection: { href: '/orders' },
    access: { total: { read: () => mayRead } },
  });

const Unprotected = defineResource<OrderRow>({ ...SPEC, collection: { href: '/orders' } });

function serving(definition: typeof Declared, rows: OrderRow[]): Express {
  const router = resourceRouter(definition, {
    load: () => undefined,
    list: () => ({ rows, total: rows.length }),
  });
  return express().use(middleware, router);
}

type Send = () => Promise<Buffer | string>;

const page = (definition: typeof Declared, count: number, query: string): Send => {
  const app = serving(definition, orderRows(count));
  return () => request(app, HAL, `/orders?${query}`);
};

/** An empty page is asked for with it, so that the time is that of the query and of the search form. */
const FILTERED = 'status=open&total.gte=20&placedAt.lte=2026-03-01T00:00:00Z&sort=-placedAt';

/** Each has a name, the request that it is compared with, and the request itself. */
export const LIST_CASES: readonly (readonly [string, Send, Send])[] = [
  [
    'Three filters and a sort, against `query` in Zod',
    page(ByHand, 0, FILTERED),
    page(Declared, 0, FILTERED),
  ],
  [
    '50 rows with three `fields`, against all nine',
    page(Declared, 50, 'limit=50'),
    page(Declared, 50, 'limit=50&fields=number,status,total'),
  ],
  [
    '50 rows, a protected field shown, against no `access`',
    page(Unprotected, 50, 'limit=50'),
    page(protecting(true), 50, 'limit=50'),
  ],
  [
    '50 rows, a protected field hidden, against no `access`',
    page(Unprotected, 50, 'limit=50'),
    page(protecting(false), 50, 'limit=50'),
  ],
];

export async function compareLists(): Promise<void> {
  const lines = [];
  for (const [name, ...sends] of LIST_CASES) {
    for (const send of sends) {
      const text = String(await send());
      if (!text.includes('"_embedded"')) throw new Error(`The answer is not a page: ${text}`);
    }
    const [base, time] = await medians(sends);
    lines.push([name, ratio(time, base)]);
  }
  table('Lists', ['Request', 'Ratio'], lines);
}
