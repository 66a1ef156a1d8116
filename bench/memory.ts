import { defaultFormatters } from 'express-hypermedia';
import { appFor } from './contender';
import { liveBytes } from './measure';
import { formatters, plain } from './ours';
import { megabytes, table, type Cell } from './report';
import { request } from './request';
import { orderRows } from './rows';
import { STREAM_LENGTH, withServer } from './server';

export async function measureChurn(): Promise<void> {
  // As a page, so that the default self link carries each new URL through the render path.
  const app = appFor({ ...plain, one: undefined }, orderRows(1));
  const types = formatters.flatMap(({ mediaTypes }) => mediaTypes);
  const samples: number[] = [];
  for (let index = 1; index <= 1_000_000; index++) {
    await request(
      app,
      `${types[index % types.length] ?? ''};v=${index}, text/x-${index};q=0.1`,
      `/orders?n=${index}`,
    );
    if (index % 200_000 === 0) samples.push(liveBytes());
  }
  table(
    'A million requests, each with a new Accept header and URL',
    ['After', ...samples.map((_, index) => ((index + 1) * 200_000).toLocaleString('en'))],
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
    `halStream: ${STREAM_LENGTH.toLocaleString('en')} orders from a synchronous source`,
    ['Format', 'Size (MB)', 'First byte (ms)', 'Total (s)', 'Peak extra heap (MB)', 'Peak extra RSS (MB)'],
    rows,
  );
}
