export interface CustomerRow {
  id: number;
  name: string;
  email: string;
}

export interface OrderRow {
  id: number;
  number: string;
  status: string;
  total: number;
  currency: string;
  items: number;
  paid: boolean;
  placedAt: string;
  customerId: number;
  customer: CustomerRow;
}

export const FIELDS = ['id', 'number', 'status', 'total', 'currency', 'items', 'paid', 'placedAt'] as const;

export function orderRow(index: number): OrderRow {
  const customerId = 1 + (index % 97);
  return {
    id: index + 1,
    number: `ORD-${100_000 + index}`,
    status: index % 3 ? 'open' : 'shipped',
    total: (1000 + ((index * 37) % 9000)) / 100,
    currency: 'EUR',
    items: 1 + (index % 7),
    paid: index % 2 === 0,
    placedAt: new Date(Date.UTC(2026, 0, 1) + index * 60_000).toISOString(),
    customerId,
    customer: { id: customerId, name: `Customer ${customerId}`, email: `customer${customerId}@example.com` },
  };
}

export const orderRows = (count: number): OrderRow[] =>
  Array.from({ length: count }, (_, index) => orderRow(index));

export const orderState = ({ id, number, status, total, currency, items, paid, placedAt }: OrderRow) => ({
  id,
  number,
  status,
  total,
  currency,
  items,
  paid,
  placedAt,
});

export const customerState = ({ id, name, email }: CustomerRow) => ({ id, name, email });
