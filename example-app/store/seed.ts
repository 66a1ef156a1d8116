import type { Customers } from './customers';
import type { Orders } from './orders';
import { PRODUCTS } from './products';

const CITIES = ['Braga', 'Ghent', 'Kraków', 'Leeds', 'Malmö', 'Nantes', 'Turin'];
const VENUES = ['Tea Room', 'Café', 'Hotel', 'Bakery'];
const STREETS = ['Mill Lane', 'Harbour Road', 'Market Square', 'Station Street', 'Orchard Way'];
const SKUS = Object.keys(PRODUCTS);
const ORDER_COUNT = 300;
const HOUR = 3_600_000;

const pick = (list: string[], index: number) => list[index % list.length] ?? '';

/** Sample data, the same at every start. */
export function seed(customers: Customers, orders: Orders): void {
  const customerCount = CITIES.length * VENUES.length;
  for (let index = 0; index < customerCount; index++) {
    customers.add(`${pick(CITIES, index)} ${pick(VENUES, index)}`, `customer${index + 1}@example.com`);
  }
  for (let index = 0; index < ORDER_COUNT; index++) {
    const customer = (index * 11) % customerCount;
    const id = orders.add(
      {
        customerId: customer + 1,
        sku: pick(SKUS, index),
        qty: 1 + (index % 4),
        address: { street: `${customer + 1} ${pick(STREETS, customer)}`, city: pick(CITIES, customer) },
        giftWrap: index % 5 === 0,
        note: '',
      },
      new Date(Date.UTC(2026, 0, 5, 9) + index * 7 * HOUR),
    );
    if (index % 3 === 0) orders.addLine(id, pick(SKUS, index + 2), 1);
    const order = orders.find(id);
    if (order && index % 3 === 1) orders.save({ ...order, status: 'paid', paidBy: 'card' });
    else if (order && index % 10 === 9) orders.save({ ...order, status: 'cancelled' });
  }
}
