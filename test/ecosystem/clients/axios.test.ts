import axios from 'axios';
import { validate, validateQuery } from 'express-hypermedia';
import { z } from 'zod';
import { echoing, withServer } from '../../support/app';

const TEXT = { type: 'string' };
const INTEGER = { type: 'integer' };
const listOf = (items) => ({ type: 'array', items });

describe.each([
  [
    'JSON Schema',
    {
      properties: {
        tag: listOf(TEXT),
        id: listOf(INTEGER),
        filter: { properties: { status: { enum: ['open'] }, id: listOf(INTEGER) } },
        lines: listOf({ properties: { sku: TEXT, qty: INTEGER } }),
        totals: { type: 'object', additionalProperties: INTEGER },
      },
    },
  ],
  [
    'Zod',
    z
      .object({
        tag: z.array(z.string()),
        id: z.array(z.int()),
        filter: z.object({ status: z.enum(['open']), id: z.array(z.int()) }).partial(),
        lines: z.array(z.object({ sku: z.string(), qty: z.int() })),
        totals: z.record(z.string(), z.int()),
      })
      .partial(),
  ],
])('with %s', (_, schema) => {
  const searching = echoing(validateQuery(schema));
  const writing = echoing(validate(schema, { urlencoded: true }));

  test.each([{}, { indexes: true }, { indexes: null }, { dots: true }])(
    'what axios writes with %j is read',
    async (options) => {
      const params = {
        tag: ['a, b'],
        id: [1, 2],
        filter: { status: 'open', id: [3] },
        lines: Array.from({ length: 12 }, (_, qty) => ({ sku: `é&${qty}`, qty })),
        totals: { 2030: 5 },
      };
      const headers = { 'Content-Type': 'application/x-www-form-urlencoded' };
      const found = await withServer(searching, (url) =>
        axios.get(url, { params, paramsSerializer: options, proxy: false }),
      );
      const sent = await withServer(writing, (url) =>
        axios.post(url, params, { headers, formSerializer: options, proxy: false }),
      );
      expect([found.data.query, sent.data.body]).toEqual([params, params]);
    },
  );
});
