import express, { type Express, type RequestHandler, type Response } from 'express';
import {
  collectionJson,
  defaultFormatters,
  halXml,
  html,
  hypermedia,
  jsonApi,
  type Representation,
} from 'express-hypermedia';
import halson from 'halson';

export const formatters = [...defaultFormatters, jsonApi(), collectionJson(), html(), halXml()];

/** One for all, as in most applications: a program that makes a second also tracks each request's routers. */
export const middleware = hypermedia({ formatters });

/** One way to answer `GET /orders`, starting from rows. */
export interface Contender<Row> {
  readonly name: string;
  readonly middleware?: RequestHandler;
  readonly one: (res: Response, row: Row) => void;
  readonly page: (res: Response, rows: Row[]) => void;
}

/** Rows of one kind, and the contenders that serve them. The first is the baseline. */
export interface Workload<Row> {
  readonly rows: (count: number) => Row[];
  readonly contenders: readonly Contender<Row>[];
}

/** Every contender runs behind `hypermedia()`, so that what the middleware costs or gains is not the writer's. */
export function appFor<Row>({ middleware: ofContender, one, page }: Contender<Row>, rows: Row[]): Express {
  const app = express();
  const [first] = rows;
  app.use(middleware);
  if (ofContender) app.use(ofContender);
  app.get('/orders', (_req, res) => {
    if (first && rows.length === 1) one(res, first);
    else page(res, rows);
  });
  return app;
}

export const pageDocument = (orders: object[]): object => ({
  _links: { self: { href: '/orders' } },
  total: orders.length,
  _embedded: { orders },
});

/** Object literals passed to `res.json`, with no negotiation, checks or Link header. */
export function handWritten<Row>(toDocument: (row: Row) => object): Contender<Row> {
  return {
    name: 'hand-written res.json',
    one: (res, row) => res.json(toDocument(row)),
    page: (res, rows) => res.json(pageDocument(rows.map((row) => toDocument(row)))),
  };
}

function ours<Row>(name: string, represent: (row: Row) => Representation): Contender<Row> {
  return {
    name,
    one: (res, row) => res.hal(represent(row)),
    page: (res, rows) =>
      res.hal({
        state: { total: rows.length },
        embedded: { orders: rows.map((row) => represent(row)) },
        collection: { rel: 'orders' },
      }),
  };
}

export const plain = <Row>(represent: (row: Row) => Representation): Contender<Row> =>
  ours('ours, plain representations', represent);

export const defined = <Row>(represent: (row: Row) => Representation): Contender<Row> =>
  ours('ours, from a definition', represent);

export function withHalson<Row>(toResource: (row: Row) => object): Contender<Row> {
  return {
    name: 'halson',
    one: (res, row) => res.json(toResource(row)),
    page: (res, rows) =>
      res.json(
        halson({ total: rows.length }).addLink('self', '/orders').addEmbed('orders', rows.map(toResource)),
      ),
  };
}
