import type { Representation } from 'express-hypermedia';
import { requestsFor } from './compare';
import { handWritten, plain } from './contender';
import { medians } from './measure';
import { ratio, table } from './report';
import { flat, flatDocument, representFlat, type FlatRow } from './workloads/flat';

/** The flat row with one thing added, as each of the two contenders would write it. */
interface Variant {
  readonly name: string;
  readonly document: (row: FlatRow) => object;
  readonly represent: (row: FlatRow) => Representation;
  readonly count?: number;
}

const inState = (name: string, value: unknown): Variant => ({
  name,
  document: (row) => flatDocument(row, value),
  represent: (row) => representFlat(row, value),
});

const inLink = (name: string, link: (row: FlatRow) => { href: string }): Variant => ({
  name,
  document: (row) => flatDocument(row, undefined, link(row)),
  represent: (row) => representFlat(row, undefined, link(row)),
});

const asString = (name: string, href: (row: FlatRow) => string): Variant => ({
  name,
  document: (row) => flatDocument(row, undefined, { href: href(row) }),
  represent: (row) => representFlat(row, undefined, href(row)),
});

const amendment = { type: 'object', properties: { items: { type: 'integer', minimum: 1 } } };

const VARIANTS: Variant[] = [
  inState('nothing', undefined),
  inState('a Date', new Date('2026-03-04T05:06:07.089Z')),
  inState('a list', ['gift', 'express', 'fragile']),
  inState('a nested object', { street: '12 Harbour Road', city: 'Leeds' }),
  inState('quotes, accents and Chinese', 'Say "olá" at the café.\n请放在前台。'),
  inState(
    'text that was cut from other text',
    ['A sentence in plain English.', '一句很长很长很长很长很长很长的中文。'].map((text) => text.slice(2)),
  ),
  inState('2,000 characters of text', 'A line of a long description, as in a "Markdown" field.\n'.repeat(36)),
  inLink('a link with a title', (row) => ({ href: `/invoices/${row.id}`, title: row.number })),
  inLink('a templated link', (row) => ({ href: `/invoices/${row.id}{?lang}`, templated: true })),
  asString('an absolute href', (row) => `https://billing.example/invoices/${row.id}`),
  asString('an href with escapes', (row) => `/invoices/${row.id}?for=Zo%C3%AB%20M`),
  {
    name: 'a form',
    document: flatDocument,
    represent(row) {
      const order = representFlat(row);
      order.forms = { amend: { method: 'PATCH', schema: amendment, values: { items: row.items } } };
      return order;
    },
  },
  { ...inState('nothing, in a page of 15', undefined), count: 15 },
  { ...inState('nothing, in a page of 16', undefined), count: 16 },
];

export async function compareCliffs(): Promise<void> {
  const pairs = [];
  for (const { document, represent, count = 100 } of VARIANTS) {
    const contenders = [handWritten(document), plain(represent)];
    pairs.push(await requestsFor({ rows: flat.rows, contenders }, count));
  }
  // Our code meets every kind of row before any is timed, as it does in an application.
  for (let round = 0; round < 50; round++) for (const work of pairs.flat()) await work();
  const times: number[] = [];
  for (const pair of pairs) times.push(...(await medians(pair, 25)));
  table(
    'No cliff',
    ['Added to each flat row', 'Against hand-written'],
    VARIANTS.map(({ name }, index) => [name, ratio(times[2 * index + 1], times[2 * index])]),
  );
}
