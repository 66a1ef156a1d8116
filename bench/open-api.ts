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
import { megabytes, ratio, table, type Cell } from './report';

const SIZES = [100, 200, 400];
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

interface Figures {
  elapsed: number;
  /** With that of the threads that compile code and collect garbage meanwhile. */
  cpu: number;
  bytes: number;
}

/** A document is made once, so each round has definitions that nothing has described before. */
function measure(count: number): Figures {
  const resources = definitions(count);
  const [start, usage] = [performance.now(), process.cpuUsage()];
  const text = JSON.stringify(openApi({ title: 'Benchmark', version: '1', resources, formatters }));
  const { user, system } = process.cpuUsage(usage);
  return { elapsed: performance.now() - start, cpu: (user + system) / 1000, bytes: text.length };
}

function row(label: string, count: number, rounds: number): Cell[] {
  const all = Array.from({ length: rounds }, () => measure(count));
  const typical = (name: keyof Figures) => median(all.map((figures) => figures[name]));
  return [
    label,
    typical('elapsed'),
    ratio(typical('elapsed'), count),
    typical('cpu'),
    megabytes(typical('bytes')),
  ];
}

export function measureOpenApi(): Promise<void> {
  table(
    'The OpenAPI document, in seven formats',
    ['Types', 'Elapsed ms', 'For each type', 'CPU ms', 'MB'],
    [row('200, in a new process', 200, 1), ...SIZES.map((count) => row(String(count), count, ROUNDS))],
  );
  return Promise.resolve();
}
