import assert from 'node:assert';
import { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import express, { type Express, type RequestHandler } from 'express';
import { validate } from 'express-hypermedia';
import { z } from 'zod';
import { middleware } from './contender';
import { medians } from './measure';
import { table, timeCell } from './report';

const WARM_UP_RUNS = 5000;

const address = z.object({
  name: z.string().min(1).max(80),
  street: z.string().min(1).max(80),
  city: z.string().min(1).max(40),
  postcode: z.string().regex(/^[\w -]{3,10}$/),
  country: z.enum(['DE', 'FR', 'PT', 'CN']),
});

const zodOrder = z.object({
  customerId: z.uuid(),
  email: z.email().max(120),
  deliverOn: z.iso.date().nullable(),
  giftWrap: z.boolean().default(false),
  note: z.string().max(500).optional(),
  tags: z.array(z.string().max(20)).max(10),
  shipping: address,
  billing: address.optional(),
  lines: z
    .array(
      z.object({
        sku: z.string().max(20),
        name: z.string().max(120),
        qty: z.int().min(1).default(1),
        price: z.number().min(0),
      }),
    )
    .min(1),
});

// A copy, because what Zod gives is still a Standard Schema, which would check with Zod.
const jsonOrder = structuredClone<object>(z.toJSONSchema(zodOrder, { io: 'input' }));

function orderWith(lineCount: number): Buffer {
  const shipping = {
    name: 'Zoë Gonçalves',
    street: 'Rua do Souto 12',
    city: 'Braga',
    postcode: '4700-329',
    country: 'PT',
  };
  const lines = Array.from({ length: lineCount }, (_, index) => ({
    sku: `SKU-${1000 + index}`,
    name: index % 3 ? `Cotton shirt, size ${index}` : '绿茶 "Dragon Well", 100 g',
    qty: index % 4 ? 2 : undefined,
    price: 9.99 + index,
  }));
  return Buffer.from(
    JSON.stringify({
      customerId: '0b9e2c1e-7a44-4c57-9a3e-5d2f6b1c8a90',
      email: 'zoe@shop.example',
      deliverOn: '2030-01-31',
      note: 'Ring twice.\nThe "back" door.',
      tags: ['gift', 'express'],
      shipping,
      billing: shipping,
      lines,
    }),
  );
}

const connection = new Duplex({ read: () => undefined, write: (_chunk, _encoding, done) => done() });
// eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- only its streams are used
const socket = connection as Socket;

/** A whole request through Express's router and Node's own request and response classes. Gives `req.body`. */
function post(app: Express, body: Buffer): Promise<unknown> {
  const req: IncomingMessage & { body?: unknown } = new IncomingMessage(socket);
  Object.assign(req, { method: 'POST', url: '/orders', httpVersionMajor: 1, httpVersionMinor: 1 });
  req.headers = {
    host: 'shop.example',
    'content-type': 'application/json',
    'content-length': String(body.length),
  };
  const res = new ServerResponse(req);
  res.assignSocket(socket);
  return new Promise((resolve, reject) => {
    res.on('finish', () => {
      res.detachSocket(socket);
      if (res.statusCode === 201) resolve(req.body);
      else reject(new Error(`The order gave ${res.statusCode}.`));
    });
    app(req, res);
    req.push(body);
    req.complete = true;
    req.push(null);
  });
}

function appWith(...checks: RequestHandler[]): Express {
  const app = express().use(middleware);
  return app.post('/orders', ...checks, (_req, res) => {
    res.status(201).json({ id: 7 });
  });
}

function withAjv(): Express {
  const isValid = addFormats(new Ajv({ useDefaults: true })).compile(jsonOrder);
  return appWith(express.json({ limit: '1mb' }), (req, _res, next) =>
    next(isValid(req.body) ? undefined : isValid.errors),
  );
}

function withZod(): Express {
  return appWith(express.json({ limit: '1mb' }), (req, _res, next) => {
    req.body = zodOrder.parse(req.body);
    next();
  });
}

export async function compareInput(): Promise<void> {
  const apps = [withAjv(), appWith(validate(jsonOrder)), withZod(), appWith(validate(zodOrder))];
  const rows = [];
  // A request passes through so much code that a warm-up by the clock ends before the compiler has.
  const smallest = orderWith(1);
  for (let run = 0; run < WARM_UP_RUNS; run++) for (const app of apps) await post(app, smallest);
  for (const lineCount of [1, 10, 100]) {
    const body = orderWith(lineCount);
    for (const app of apps) {
      assert.deepEqual(await post(app, body), zodOrder.parse(JSON.parse(body.toString())));
    }
    const [ajv, ours, zod, oursWithZod] = await medians(apps.map((app) => () => post(app, body)));
    rows.push([
      lineCount,
      body.length,
      timeCell(ajv, ajv),
      timeCell(ours, ajv),
      timeCell(zod, zod),
      timeCell(oursWithZod, zod),
    ]);
  }
  const headings = [
    'Lines',
    'Bytes',
    '`express.json`, ajv',
    '`validate`',
    '`express.json`, Zod',
    '`validate`, Zod',
  ];
  table('Reading and checking an order', headings, rows);
}
