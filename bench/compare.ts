import { deepStrictEqual } from 'node:assert';
import { baseline, baselineWithForms } from './baseline';
import { appFor, type Contender } from './contender';
import { allocatedBytes, medians } from './measure';
import { defined, definedWithForms, formatters, plain, plainWithForms } from './ours';
import { peers } from './peers';
import { ratio, table } from './report';
import { HAL, request } from './request';
import { orderRows } from './rows';

export const CONTENDERS = [baseline, plain, defined, ...peers];

/** express-hal writes every embed as a list. That is the one difference that is allowed. */
function documentOf(body: Buffer | string, { name }: Contender): unknown {
  return JSON.parse(body.toString(), (key, value: unknown) =>
    name === 'express-hal' && key === 'customer' && Array.isArray(value) ? (value[0] as unknown) : value,
  );
}

/** A request for each contender, once it is known that they all give the first one's document. */
async function requestsFor(contenders: readonly Contender[], count: number, accept = HAL) {
  const rows = orderRows(count);
  let expected: unknown;
  const requests = [];
  for (const contender of contenders) {
    const app = appFor(contender, rows);
    const document = documentOf(await request(app, accept), contender);
    deepStrictEqual(document, (expected ??= document), `${contender.name} gives another document`);
    requests.push(() => request(app, accept));
  }
  return requests;
}

const timeCell = (time = NaN, base?: number) =>
  `${ratio(time, base)} (${Math.round(time).toLocaleString('en')} µs)`;

export async function compareHal(): Promise<void> {
  const columns: number[][] = [];
  for (const count of [1, 100, 1000, 10_000]) {
    columns.push(await medians(await requestsFor(CONTENDERS, count)));
  }
  table(
    'HAL: time against the baseline',
    ['Contender', '1 order', '100 orders', '1,000 orders', '10,000 orders'],
    CONTENDERS.map(({ name }, index) => [name, ...columns.map((times) => timeCell(times[index], times[0]))]),
  );
}

export async function compareForms(): Promise<void> {
  const contenders = [baselineWithForms, plainWithForms, definedWithForms];
  const times = await medians(await requestsFor(contenders, 100, 'application/prs.hal-forms+json'));
  table(
    'HAL-FORMS: 100 orders with two forms each',
    ['Contender', 'Time against the baseline'],
    contenders.map(({ name }, index) => [name, timeCell(times[index], times[0])]),
  );
}

export async function compareFormats(): Promise<void> {
  const types = formatters.flatMap(({ mediaTypes }) => mediaTypes.slice(0, 1)).slice(1);
  const columns: string[][] = [];
  for (const [base, ours] of [
    [baseline, plain],
    [baselineWithForms, plainWithForms],
  ] as const) {
    const [baseApp, app] = [appFor(base, orderRows(100)), appFor(ours, orderRows(100))];
    const requests = [() => request(baseApp), ...types.map((type) => () => request(app, type))];
    const sizes: number[] = [];
    for (const work of requests) sizes.push((await work()).length);
    const [basePerByte, ...perByte] = (await medians(requests)).map(
      (time, index) => time / (sizes[index] ?? NaN),
    );
    columns.push(
      perByte.map(
        (time, index) => `${ratio(time, basePerByte)} (${Math.round((sizes[index + 1] ?? NaN) / 1000)} kB)`,
      ),
    );
  }
  table(
    'Other formats: time for each byte against the baseline',
    ['Format', '100 orders', '100 orders with forms'],
    types.map((type, index) => [`\`${type}\``, ...columns.map((cells) => cells[index] ?? '')]),
  );
}

export async function compareGrowth(): Promise<void> {
  const rows = [];
  for (const contender of [baseline, plain, defined]) {
    const apps = [100, 1000, 10_000].map((count) => appFor(contender, orderRows(count)));
    const requests = apps.map((app) => () => request(app));
    const times = await medians(requests);
    const bytes: number[] = [];
    for (const work of requests) bytes.push(await allocatedBytes(work));
    const steps = (values: number[]) => [ratio(values[1], values[0]), ratio(values[2], values[1])];
    rows.push([contender.name, ...steps(times), ...steps(bytes)]);
  }
  table(
    'Ten times the members',
    ['Contender', 'Time, 100 to 1,000', 'Time, to 10,000', 'Memory, 100 to 1,000', 'Memory, to 10,000'],
    rows,
  );
}
