import autocannon from 'autocannon';
import { median } from './measure';
import { table } from './report';
import { HAL } from './request';
import { withServer } from './server';
import { real } from './workloads/real';

const ROUNDS = 5;
const SECONDS = 1;

export async function measureLoad(): Promise<void> {
  const entries = real.contenders.map(({ name }) => ({
    name,
    rates: [] as number[],
    latencies: [] as number[],
  }));
  await withServer(async (origin) => {
    // The first round only warms up.
    for (let round = 0; round <= ROUNDS; round++) {
      for (const [index, { name, rates, latencies }] of entries.entries()) {
        const headers = { accept: HAL, 'x-contender': String(index) };
        const result = await autocannon({
          url: `${origin}/orders`,
          headers,
          connections: 10,
          duration: SECONDS,
        });
        if (result.errors || result.non2xx) throw new Error(`${name} failed some requests.`);
        if (round === 0) continue;
        rates.push(result.requests.average);
        latencies.push(result.latency.p99);
      }
    }
  });
  table(
    'Under load',
    ['Contender', 'Requests a second', 'p99 (ms)'],
    entries.map(({ name, rates, latencies }) => [name, median(rates), median(latencies)]),
  );
}
