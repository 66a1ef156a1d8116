import type { Response } from 'express';
import { invalidate, invalidField, resourceRouter } from 'express-hypermedia';
import { readerOf } from '../languages';
import { paths } from '../paths';
import { Line, Order } from '../resources';
import type { Store } from '../store';
import type { OrderRow } from '../store/orders';

export function orderRoutes({ database, orders, customers }: Store) {
  /** The router invalidates an order and its collection. The feed shows orders too. */
  function stale(res: Response) {
    invalidate(res, paths.feed());
  }

  function save(res: Response, order: OrderRow) {
    stale(res);
    return orders.save(order);
  }

  return resourceRouter(Order, {
    context: readerOf,
    transaction: (work) => database.transaction(work),
    load({ params, embed }) {
      const order = orders.find(params.id);
      return order && embed.has('customer') ? customers.addTo([order])[0] : order;
    },
    list({ query, page, embed }) {
      const { rows, total } = orders.page(query, page);
      return { rows: embed.has('customer') ? customers.addTo(rows) : rows, total };
    },
    forms: {
      create({ input, res, context }) {
        const { customerId } = input;
        if (!customers.find(customerId)) {
          throw invalidField('customerId', context.say('There is no customer {id}.', customerId));
        }
        stale(res);
        return orders.find(orders.add(input));
      },
      amend: ({ row, input, res }) => save(res, { ...row, ...input }),
      pay: ({ row, input, res }) => save(res, { ...row, status: 'paid', paidBy: input.method }),
      cancel: ({ row, input, res }) => save(res, { ...row, status: 'cancelled', cancelReason: input.reason }),
      delete({ row, res }) {
        stale(res);
        orders.delete(row.id);
      },
    },
  });
}

export function lineRoutes({ orders }: Store) {
  return resourceRouter(Line, {
    load: ({ params }) => orders.find(params.orderId)?.lines?.[params.number - 1],
  });
}
