import express, { type Express } from 'express';
import {
  defaultFormatters,
  defineResource,
  html,
  hypermedia,
  route,
  type HypermediaOptions,
} from 'express-hypermedia';
import { medians } from './measure';
import { table, timeCell } from './report';
import { HAL, request } from './request';
import { FIELDS, orderRows, type OrderRow } from './workloads/real-rows';

const FORMATS = [HAL, 'application/prs.hal-forms+json', 'application/vnd.siren+json', 'text/html'];
const SIZES = [1, 100];

const schema = {
  type: 'object',
  properties: {
    status: {
      title: 'Status',
      oneOf: [
        { const: 'open', title: 'Open' },
        { const: 'cancelled', title: 'Cancelled' },
      ],
    },
    note: { type: 'string', maxLength: 200, title: 'Note', description: 'For the driver' },
    urgent: { type: 'boolean', title: 'Urgent' },
  },
};

const Order = defineResource<OrderRow>({
  type: 'Order',
  title: 'Order',
  fields: FIELDS,
  links: { self: route('/orders/:id'), help: { href: '/help/orders', title: 'About orders' } },
  forms: { amend: { method: 'PATCH', title: 'Change the order', schema } },
});

function shop(options: HypermediaOptions, size: number): Express {
  const rows = orderRows(size);
  return express()
    .use((req, _res, next) => {
      req.headers['accept-language'] = 'de-DE,de;q=0.9,en;q=0.8';
      next();
    })
    .use(hypermedia({ formatters: [...defaultFormatters, html()], ...options }))
    .get('/orders', (_req, res) => {
      res.hal({ embedded: { item: rows.map((row) => Order.represent(row)) }, collection: {} });
    });
}

/** Every text changes and keeps its length, so that both answers have as many bytes. */
const translate = (text: string) =>
  text.replace(/\{\w+\}|[a-z]/g, (part) => (part.length > 1 ? part : part.toUpperCase()));

export async function compareLanguages(): Promise<void> {
  const rows = [];
  for (const format of FORMATS) {
    const cells = [];
    for (const size of SIZES) {
      const apps = [shop({}, size), shop({ languages: ['en', 'de'], translate }, size)];
      const [plain, translated] = await medians(apps.map((app) => () => request(app, format)));
      cells.push(timeCell(translated, plain));
    }
    rows.push([format, ...cells]);
  }
  table('A translated request, against the same without languages', ['Format', '1 row', '100 rows'], rows);
}
