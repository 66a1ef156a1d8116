import type { LibSQLDatabase } from 'drizzle-orm/libsql';
import { priced, SKUS } from '../products';
import { customers, orders } from './tables';

const CITIES = ['Braga', 'Ghent', 'Kraków', 'Leeds', 'Malmö', 'Nantes', 'Turin'] as const;
const VENUES = ['Tea Room', 'Café', 'Hotel', 'Bakery'] as const;
const STREETS = ['Mill Lane', 'Harbour Road', 'Market Square', 'Station Street', 'Orchard Way'] as const;
const CUSTOMER_COUNT = CITIES.length * VENUES.length;
const ORDER_COUNT = 300;
const HOUR = 3_600_000;

const pick = <T>(list: readonly [T, ...T[]], index: number) => list[index % list.length] ?? list[0];
const times = <T>(length: number, make: (index: number) => T) =>
  Array.from({ length }, (_, index) => make(index));

function sampleCustomer(index: number): typeof customers.$inferInsert {
  return { name: `${pick(CITIES, index)} ${pick(VENUES, index)}`, email: `customer${index + 1}@example.com` };
}

function sampleOrder(index: number): typeof orders.$inferInsert {
  const customer = (index * 11) % CUSTOMER_COUNT;
  const lines = [{ sku: pick(SKUS, index), qty: 1 + (index % 4) }];
  if (index % 3 === 0) lines.push({ sku: pick(SKUS, index + 2), qty: 1 });
  const isPaid = index % 3 === 1;
  return {
    customerId: customer + 1,
    status: isPaid ? 'paid' : index % 10 === 9 ? 'cancelled' : 'open',
    ...priced(lines),
    placedAt: new Date(Date.UTC(2026, 0, 5, 9) + index * 7 * HOUR),
    address: { street: `${customer + 1} ${pick(STREETS, customer)}`, city: pick(CITIES, customer) },
    giftWrap: index % 5 === 0,
    note: '',
    paidBy: isPaid ? 'card' : null,
  };
}

/** The same data at every start. */
export async function seed(db: LibSQLDatabase): Promise<void> {
  await db.insert(customers).values(times(CUSTOMER_COUNT, sampleCustomer));
  await db.insert(orders).values(times(ORDER_COUNT, sampleOrder));
}
