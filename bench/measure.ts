import { GCProfiler } from 'node:v8';

export type Work = () => unknown;

const ROUNDS = Number(process.env.ROUNDS ?? 41);
/** Long enough for a turn to include the collection of its own garbage. */
const TURN_MS = 25;
const WARM_UP_MS = 400;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

/** Microseconds of processor time for one run. Unlike the clock, that leaves out other programs' turns. */
async function turn(work: Work, milliseconds: number): Promise<number> {
  const start = process.cpuUsage();
  let runs = 0;
  let used = 0;
  while (used < 900 * milliseconds) {
    // The clock is much cheaper to read.
    for (const end = performance.now() + milliseconds - used / 1000; performance.now() < end; runs++) {
      await work();
    }
    const { user, system } = process.cpuUsage(start);
    used = user + system;
  }
  return used / runs;
}

/** V8 optimizes a function by how often it has run, so code that runs once in a request needs thousands of requests. */
export async function warmUp(works: readonly Work[]): Promise<void> {
  for (let run = 0; run < 8000; run++) for (const work of works) await work();
}

/**
 * The median microseconds of each. They take turns, and each is judged against the others of its round, so
 * that a slow moment of the machine moves no ratio.
 */
export async function medians(works: readonly Work[], rounds = ROUNDS): Promise<number[]> {
  const entries = works.map((work) => ({ work, time: 0, shares: [] as number[] }));
  const paces: number[] = [];
  for (const { work } of entries) await turn(work, WARM_UP_MS);
  for (let round = 0; round < rounds; round++) {
    // In a fixed order, the garbage collector's cycle can fall on one of them every time.
    for (const entry of shuffled(entries)) entry.time = await turn(entry.work, TURN_MS);
    const pace = Math.exp(entries.reduce((sum, { time }) => sum + Math.log(time), 0) / entries.length);
    for (const { time, shares } of entries) shares.push(time / pace);
    paces.push(pace);
  }
  return entries.map(({ shares }) => median(shares) * median(paces));
}

export interface Latency {
  readonly elapsed: number;
  /** This process's share of it, which leaves out a database's. */
  readonly processor: number;
}

const LATENCY_RUNS = 20 * ROUNDS;

/** The median microseconds of each, for work that waits for another process. They take turns after every run. */
export async function latencies(works: readonly Work[]): Promise<Latency[]> {
  const entries = works.map((work) => ({ work, elapsed: [] as number[], processor: [] as number[] }));
  // As many runs again come first, to warm up.
  for (let run = -LATENCY_RUNS; run < LATENCY_RUNS; run++) {
    for (const { work, elapsed, processor } of shuffled(entries)) {
      const [usage, start] = [process.cpuUsage(), performance.now()];
      await work();
      if (run < 0) continue;
      elapsed.push(1000 * (performance.now() - start));
      const { user, system } = process.cpuUsage(usage);
      processor.push(user + system);
    }
  }
  return entries.map(({ elapsed, processor }) => ({
    elapsed: median(elapsed),
    processor: median(processor),
  }));
}

function shuffled<T>(items: readonly T[]): T[] {
  return items
    .map((item) => ({ item, place: Math.random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);
}

/** Bytes that are still in use after a full collection. */
export function liveBytes(): number {
  if (!gc) throw new Error('Run node with --expose-gc.');
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Heap bytes that one run allocates, whether or not they are collected meanwhile. */
export async function allocatedBytes(work: Work): Promise<number> {
  const samples: number[] = [];
  for (let index = 0; index < 3; index++) {
    liveBytes();
    const profiler = new GCProfiler();
    profiler.start();
    const before = process.memoryUsage().heapUsed;
    await work();
    let bytes = process.memoryUsage().heapUsed - before;
    for (const { beforeGC, afterGC } of profiler.stop().statistics) {
      bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
    }
    samples.push(bytes);
  }
  return median(samples);
}
