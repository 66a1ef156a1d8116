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

/** The baseline's own time in microseconds, and any other as a ratio to it. */
export const timeCell = (time = NaN, base?: number): string =>
  time === base ? `${Math.round(time).toLocaleString('en')} µs` : ratio(time, base);
