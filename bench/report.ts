export type Cell = string | number;

/** Prints a Markdown table, ready for the docs. */
export function table(title: string, headings: readonly string[], rows: readonly (readonly Cell[])[]): void {
  const text = (cell: Cell) => (typeof cell === 'number' ? Math.round(cell).toLocaleString('en') : cell);
  const lines = [headings, headings.map(() => '---'), ...rows].map(
    (row) => `| ${row.map(text).join(' | ')} |`,
  );
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}

export const ratio = (value = NaN, base = NaN): string => (value / base).toFixed(2);
export const megabytes = (bytes: number): string => (bytes / 1024 ** 2).toFixed(1);

/** A time as a ratio to the baseline's, and in microseconds. */
export const timeCell = (time = NaN, base?: number): string =>
  `${ratio(time, base)} (${Math.round(time).toLocaleString('en')} µs)`;
