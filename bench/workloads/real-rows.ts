import { createHash } from 'node:crypto';

export interface CustomerRow {
  id: string;
  name: string;
  email: string;
}

export interface OrderRow {
  id: string;
  number: number;
  status: string;
  total: number;
  note: string;
  placedAt: Date;
  shippedAt: Date | null;
  address: { street: string; city: string; country: string };
  tags: string[];
  customerId: string;
  customer: CustomerRow;
}

const NAMES = ['Zoë Müller', 'João Gonçalves', '王小明', "Siobhán O'Brien", 'Ada Lovelace'];
const CITIES = ['São Paulo', 'Zürich', '上海', 'Leeds'];
const TAGS = ['gift', 'express', 'fragile', 'repeat'];
const NOTES = [
  'Please ring twice and say "delivery".\nThe café next door takes parcels after five.',
  '请放在前台，谢谢。\nInvoice to "Müller & Söhne", not to the address on the card.',
  'Leave it with the concierge.',
  'Livraison après 18 h, s’il vous plaît.\r\nCode "4721B", 3ᵉ étage. 易碎品，请轻放。',
];

const pick = (list: readonly string[], index: number) => list[index % list.length] ?? '';

const uuid = (seed: string) =>
  createHash('md5')
    .update(seed)
    .digest('hex')
    .replace(/^(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-a$4-');

function orderRow(index: number): OrderRow {
  const customerId = uuid(`customer ${index % 97}`);
  const placedAt = Date.UTC(2026, 0, 1) + index * 7_654_321;
  const isShipped = index % 3 === 2;
  return {
    id: uuid(`order ${index}`),
    number: 100_000 + index,
    status: isShipped ? 'shipped' : 'open',
    total: (1000 + ((index * 37) % 9000)) / 100,
    note: pick(NOTES, index),
    placedAt: new Date(placedAt),
    shippedAt: isShipped ? new Date(placedAt + 123_456_789) : null,
    address: { street: `${1 + (index % 200)} Harbour Road`, city: pick(CITIES, index), country: 'PT' },
    tags: TAGS.slice(0, 1 + (index % 3)),
    customerId,
    customer: { id: customerId, name: pick(NAMES, index % 97), email: `customer${index % 97}@example.com` },
  };
}

/** Cloned, so that each row has strings of its own, in one piece, as a database driver makes them. */
export const orderRows = (count: number): OrderRow[] =>
  structuredClone(Array.from({ length: count }, (_, index) => orderRow(index)));

export const FIELDS = [
  'id',
  'number',
  'status',
  'total',
  'note',
  'placedAt',
  'shippedAt',
  'address',
  'tags',
] as const;

export const orderState = (row: OrderRow) => ({
  id: row.id,
  number: row.number,
  status: row.status,
  total: row.total,
  note: row.note,
  placedAt: row.placedAt,
  shippedAt: row.shippedAt,
  address: row.address,
  tags: row.tags,
});

export const customerState = ({ id, name, email }: CustomerRow) => ({ id, name, email });
