import {
  collectionJson,
  defaultFormatters,
  defineResource,
  jsonApi,
  openApi,
  route,
} from 'express-hypermedia';
import { z } from 'zod';
import { median } from './measure';
import { megabytes, ratio, table } from './report';

const SIZES = [50, 200, 800];
const ROUNDS = 3;
const formatters = [...defaultFormatters, jsonApi(), collectionJson()];

interface Row {
  id: number;
  nextId: number;
  title: string;
  status: string;
  createdAt: Date;
  address: object;
  tags: string[];
  next?: Row;
}

/** Each has a view, a collection and six operations, and embeds the next, so that all are in one cycle. */
function definitions(count: number): { readonly spec: object }[] {
  const address = z.object({ street: z.string(), city: z.string() }).meta({ id: 'Address' });
  const all: { readonly spec: object }[] = Array.from({ length: count }, (_, index) => {
    const next = (index + 1) % count;
    const input = z.object({ title: z.string().max(80), address, tags: z.array(z.string()).default([]) });
    const status = z.enum(['open', 'closed']);
    return defineResource<Row>({
      type: `Type${index}`,
      fields: ['id', 'nextId', 'title', 'status', 'createdAt', 'address', 'tags'],
      schema: input.extend({ id: z.int(), nextId: z.int(), status, createdAt: z.date() }),
      links: { self: route(`/things${index}/:id`), next: route(`/things${next}/:nextId`) },
      embedded: { next: { resource: () => all[next], view: 'summary' } },
      forms: {
        edit: { method: 'PUT', schema: input },
        close: { method: 'POST', target: route(`/things${index}/:id/closure`), returns: () => all[index] },
      },
      views: { summary: { fields: ['id', 'title'] } },
      collection: {
        href: `/things${index}`,
        view: 'summary',
        query: z.object({ status: status.optional() }),
        forms: { create: { method: 'POST', schema: input } },
      },
    });
  });
  return all;
}

/** A document is made once, so each round has definitions that nothing has described before. */
function measure(count: number): { time: number; bytes: number } {
  const resources = definitions(count);
  const start = process.cpuUsage();
  const text = JSON.stringify(openApi({ title: 'Benchmark', version: '1', resources, formatters }));
  const { user, system } = process.cpuUsage(start);
  return { time: (user + system) / 1000, bytes: text.length };
}

export function measureOpenApi(): Promise<void> {
  const cold = measure(200);
  const rows = SIZES.map((count) => {
    const rounds = Array.from({ length: ROUNDS }, () => measure(count));
    const time = median(rounds.map((round) => round.time));
    return [count, time, ratio(time, count), megabytes(rounds[0]?.bytes ?? NaN)];
  });
  table(
    'The OpenAPI document, in seven formats',
    ['Types', 'CPU ms', 'ms a type', 'MB'],
    [['200, in a new process', cold.time, ratio(cold.time, 200), megabytes(cold.bytes)], ...rows],
  );
  return Promise.resolve();
}
