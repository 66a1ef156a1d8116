import { defaultFormatters } from 'express-hypermedia';
import { appFor, formatters } from './contender';
import { liveBytes } from './measure';
import { megabytes, table, type Cell } from './report';
import { request } from './request';
import { STREAM_LENGTH, withServer } from './server';
import { fromPlain, real } from './workloads/real';

export async function measureChurn(): Promise<void> {
  // As a page, so that the default self link carries each new URL through the render path.
  const app = appFor(fromPlain, real.rows(2));
  const types = formatters.flatMap(({ mediaTypes }) => mediaTypes);
  const samples: number[] = [];
  for (let index = 1; index <= 100_000; index++) {
    await request(
      app,
      `${types[index % types.length] ?? ''};v=${index}, text/x-${index};q=0.1`,
      `/orders?n=${index}`,
    );
    if (index % 20_000 === 0) samples.push(liveBytes());
  }
  table(
    'New Accept headers and URLs',
    ['After', ...samples.map((_, index) => ((index + 1) * 20_000).toLocaleString('en'))],
    [['Live heap (MB)', ...samples.map(megabytes)]],
  );
}

export async function measureStreams(): Promise<void> {
  const rows: Cell[][] = [];
  for (const [accept = ''] of defaultFormatters.map(({ mediaTypes }) => mediaTypes)) {
    await withServer(async (origin) => {
      await (await fetch(`${origin}/memory`)).arrayBuffer();
      const start = performance.now();
      const response = await fetch(`${origin}/stream`, { headers: { accept } });
      const firstByte = performance.now() - start;
      let bytes = 0;
      for await (const chunk of response.body ?? []) bytes += (chunk as Uint8Array).length;
      const seconds = ((performance.now() - start) / 1000).toFixed(1);
      const { heap, resident } = (await (await fetch(`${origin}/memory`)).json()) as {
        heap: number;
        resident: number;
      };
      rows.push([
        `\`${accept}\``,
        megabytes(bytes),
        firstByte,
        seconds,
        megabytes(heap),
        megabytes(resident),
      ]);
    });
  }
  table(
    `A stream of ${STREAM_LENGTH.toLocaleString('en')} rows`,
    ['Format', 'Size (MB)', 'First byte (ms)', 'Total (s)', 'Peak extra heap (MB)', 'Peak extra RSS (MB)'],
    rows,
  );
}
