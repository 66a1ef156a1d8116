import { deepStrictEqual } from 'node:assert';
import { appFor, formatters, type Workload } from './contender';
import { allocatedBytes, medians, type Work } from './measure';
import { ratio, table, timeCell } from './report';
import { request } from './request';
import { flat } from './workloads/flat';
import { peers } from './workloads/peers';
import { baseline, fromDefinition, fromPlain, real } from './workloads/real';
import { withSchema } from './workloads/stringify';

/** express-hal writes every embed as a list. That is the one difference that is allowed. */
function documentOf(body: Buffer | string, name: string): unknown {
  return JSON.parse(body.toString(), (key, value: unknown) =>
    name === 'express-hal' && key === 'customer' && Array.isArray(value) ? (value[0] as unknown) : value,
  );
}

/** A request for each contender, once it is known that they all give the first one's document. */
export async function requestsFor<Row>({ rows, contenders }: Workload<Row>, count: number): Promise<Work[]> {
  let expected: unknown;
  const requests = [];
  for (const contender of contenders) {
    const app = appFor(contender, rows(count));
    const document = documentOf(await request(app), contender.name);
    deepStrictEqual(document, (expected ??= document), `${contender.name} gives another document`);
    requests.push(() => request(app));
  }
  return requests;
}

async function compareHal<Row>(title: string, workload: Workload<Row>, counts: number[]): Promise<void> {
  const columns: number[][] = [];
  for (const count of counts) columns.push(await medians(await requestsFor(workload, count)));
  table(
    title,
    ['Contender', ...counts.map((count) => (count === 1 ? '1 row' : `${count.toLocaleString('en')} rows`))],
    workload.contenders.map(({ name }, index) => [
      name,
      ...columns.map((times) => timeCell(times[index], times[0])),
    ]),
  );
}

export const compareReal = (): Promise<void> =>
  compareHal(
    'Real rows in HAL',
    { ...real, contenders: [...real.contenders, withSchema, ...peers] },
    [100, 50, 10, 1],
  );

export const compareFlat = (): Promise<void> => compareHal('Flat rows in HAL', flat, [100, 10]);

export async function compareFormats(): Promise<void> {
  const types = formatters.flatMap(({ mediaTypes }) => mediaTypes.slice(0, 1)).slice(1);
  const rows = real.rows(50);
  const baseApp = appFor(baseline, rows);
  const apps = [fromPlain, fromDefinition].map((contender) => appFor(contender, rows));
  const requests = [
    () => request(baseApp),
    ...types.flatMap((type) => apps.map((app) => () => request(app, type))),
  ];
  const sizes: number[] = [];
  for (const work of requests) sizes.push(Buffer.byteLength(await work()));
  const perByte = (await medians(requests)).map((time, index) => time / (sizes[index] ?? NaN));
  table(
    'Other formats',
    ['Format', 'Size (kB)', 'Plain representations', 'From a definition'],
    types.map((type, index) => [
      `\`${type}\``,
      (sizes[2 * index + 1] ?? NaN) / 1000,
      ratio(perByte[2 * index + 1], perByte[0]),
      ratio(perByte[2 * index + 2], perByte[0]),
    ]),
  );
}

export async function compareGrowth(): Promise<void> {
  const counts = [100, 1000, 10_000];
  const cells: string[][] = real.contenders.map(({ name }) => [name]);
  const megabytes: string[] = [];
  for (const count of counts) {
    const requests = await requestsFor(real, count);
    const times = await medians(requests, Math.min(41, 200_000 / count));
    times.forEach((time, index) => cells[index]?.push(`${(time / count).toFixed(1)} µs`));
    if (count !== counts.at(-1)) continue;
    for (const work of requests) megabytes.push(((await allocatedBytes(work)) / 1024 ** 2).toFixed(1));
  }
  table(
    'Long pages',
    ['Contender', ...counts.map((count) => `A row of ${count.toLocaleString('en')}`), 'Heap for 10,000 (MB)'],
    cells.map((row, index) => [...row, megabytes[index] ?? '']),
  );
}
