import { Attachments } from './attachments';
import { Customers } from './customers';
import { Database } from './database';
import { Orders } from './orders';
import { seed } from './seed';

export interface Store {
  readonly database: Database;
  readonly customers: Customers;
  readonly orders: Orders;
  readonly attachments: Attachments;
}

export function openStore(): Store {
  const database = new Database();
  const store = {
    database,
    customers: new Customers(database),
    orders: new Orders(database),
    attachments: new Attachments(database),
  };
  database.transaction(() => seed(store.customers, store.orders));
  return store;
}
