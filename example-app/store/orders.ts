import type { Page } from 'express-hypermedia';
import type { NewOrder, OrderFilter } from '../schemas';
import type { CustomerRow } from './customers';
import type { Database } from './database';
import { PRODUCTS } from './products';

export interface LineRow {
  orderId: number;
  number: number;
  sku: string;
  product: string;
  qty: number;
  cents: number;
}

export interface OrderRow {
  id: number;
  customerId: number;
  status: 'open' | 'paid' | 'cancelled';
  /** In cents. */
  total: number;
  placedAt: string;
  address: { street: string; city: string };
  giftWrap: boolean;
  note: string;
  paidBy?: string | undefined;
  cancelReason?: string | undefined;
  revision: number;
  /** These two are there only when they have been loaded. */
  lines?: LineRow[];
  customer?: CustomerRow | undefined;
}

interface StoredOrder extends Omit<OrderRow, 'address' | 'giftWrap' | 'paidBy' | 'cancelReason'> {
  street: string;
  city: string;
  giftWrap: number;
  paidBy: string | null;
  cancelReason: string | null;
}

const ORDER_BY = { id: 'id', '-id': 'id DESC', total: 'total, id', '-total': 'total DESC, id' };

const MATCHING = `
  WHERE (:status IS NULL OR status = :status)
    AND (:customerId IS NULL OR customerId = :customerId)
    AND (instr(lower(city), lower(:q)) OR customerId IN (SELECT id FROM customers WHERE instr(lower(name), lower(:q))))`;

export class Orders {
  constructor(private readonly database: Database) {}

  find(id: number): OrderRow | undefined {
    const [order] = this.#select('WHERE id = :id', { id });
    const sql = 'SELECT * FROM lines WHERE orderId = :id ORDER BY number';
    return order && { ...order, lines: this.database.query<LineRow>(sql, { id }) };
  }

  page({ q = '', status, customerId, sort = 'id' }: OrderFilter, { limit, offset }: Page) {
    const filter = { q, status: status ?? null, customerId: customerId ?? null };
    const range = `ORDER BY ${ORDER_BY[sort]} LIMIT :limit OFFSET :offset`;
    return {
      rows: this.#select(`${MATCHING} ${range}`, { ...filter, limit, offset }),
      total: this.database.count(`FROM orders ${MATCHING}`, filter),
    };
  }

  /** Newest first. */
  before(id: number, limit: number): OrderRow[] {
    return this.#select('WHERE id < :id ORDER BY id DESC LIMIT :limit', { id, limit });
  }

  /** Reads in batches, so that no statement stays open while a slow client downloads. */
  *all(): Iterable<OrderRow> {
    for (let id: number | undefined = 0; id !== undefined;) {
      const batch = this.#select('WHERE id > :id ORDER BY id LIMIT 100', { id });
      yield* batch;
      id = batch.at(-1)?.id;
    }
  }

  add(
    { customerId, address, giftWrap, note, sku, qty, lines = [] }: NewOrder,
    placedAt = new Date(),
  ): number {
    const id = this.database.run(
      `INSERT INTO orders (customerId, placedAt, street, city, giftWrap, note)
       VALUES (:customerId, :placedAt, :street, :city, :giftWrap, :note)`,
      { customerId, placedAt: placedAt.toISOString(), ...address, giftWrap: Number(giftWrap), note },
    );
    if (sku !== undefined) this.addLine(id, sku, qty);
    for (const line of lines) this.addLine(id, line.sku, line.qty);
    return id;
  }

  addLine(id: number, sku: string, qty: number): void {
    const product = PRODUCTS[sku];
    if (!product) throw new RangeError(`There is no product ${sku}.`);
    this.database.run(
      'INSERT INTO lines SELECT :id, count(*) + 1, :sku, :name, :qty, :cents FROM lines WHERE orderId = :id',
      { id, sku, qty, ...product },
    );
    this.database.run('UPDATE orders SET total = total + :cents WHERE id = :id', {
      id,
      cents: qty * product.cents,
    });
  }

  save(order: OrderRow): OrderRow {
    const { id, status, address, giftWrap, note, paidBy, cancelReason, revision } = order;
    this.database.run(
      `UPDATE orders SET status = :status, street = :street, city = :city, giftWrap = :giftWrap, note = :note,
         paidBy = :paidBy, cancelReason = :cancelReason, revision = revision + 1
       WHERE id = :id`,
      {
        id,
        status,
        ...address,
        giftWrap: Number(giftWrap),
        note,
        paidBy: paidBy ?? null,
        cancelReason: cancelReason ?? null,
      },
    );
    return { ...order, revision: revision + 1 };
  }

  delete(id: number): void {
    this.database.run('DELETE FROM orders WHERE id = :id', { id });
  }

  #select(clauses: string, parameters: Record<string, string | number | null>): OrderRow[] {
    return this.database
      .query<StoredOrder>(`SELECT * FROM orders ${clauses}`, parameters)
      .map(({ street, city, giftWrap, paidBy, cancelReason, ...order }) => ({
        ...order,
        address: { street, city },
        giftWrap: giftWrap === 1,
        paidBy: paidBy ?? undefined,
        cancelReason: cancelReason ?? undefined,
      }));
  }
}
