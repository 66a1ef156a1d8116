import autocannon from 'autocannon';
import { median } from './measure';
import { table } from './report';
import { HAL } from './request';
import { withServer } from './server';
import { real } from './workloads/real';

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const WARM_UP_ROUNDS = 2;

interface Target {
  readonly name: string;
  readonly origin: string;
  /** Which of the server's applications answers. */
  readonly app: string;
}

const processorTime = async (origin: string) => Number(await (await fetch(`${origin}/cpu`)).text());

async function compare(title: string, amount: number, targets: readonly Target[]): Promise<void> {
  const entries = targets.map((target) => ({ ...target, samples: [] as number[][] }));
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const { name, origin, app, samples } of entries) {
      const before = await processorTime(origin);
      const { errors, non2xx, requests, latency, duration } = await autocannon({
        url: `${origin}/orders`,
        headers: { accept: HAL, 'x-app': app },
        connections: 10,
        amount,
        sampleInt: 10,
      });
      if (errors || non2xx) throw new Error(`${name} failed some requests.`);
      const each = ((await processorTime(origin)) - before) / requests.total;
      if (round >= 0) samples.push([requests.total / duration, latency.p99, each]);
    }
  }
  const columns = ['Requests a second', 'p99 (ms)', "Server's time for each (µs)"];
  table(
    title,
    ['Contender', ...columns],
    entries.map(({ name, samples }) => [
      name,
      ...columns.map((_, index) => median(samples.map((sample) => sample[index] ?? NaN))),
    ]),
  );
}

export function measureLoad(): Promise<void> {
  return withServer((origin) =>
    compare(
      'Under load',
      800,
      real.contenders.map(({ name }) => ({ name, origin, app: name })),
    ),
  );
}

/** Each has a process of its own, since what V8 learns about responses in Node's code would be shared. */
export function measureMiddleware(): Promise<void> {
  return withServer((one) =>
    withServer((other) =>
      compare('The middleware alone', 5000, [
        { name: '`res.json` of one row', origin: one, app: 'bare' },
        { name: 'the same behind `hypermedia()`', origin: other, app: 'behind' },
      ]),
    ),
  );
}
