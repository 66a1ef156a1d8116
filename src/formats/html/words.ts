import type { PAGE_WORDS } from '../../words/page';

/** What a page says in its own voice, in one language. */
export type Words = Readonly<Record<keyof typeof PAGE_WORDS, string>>;

export function fill(template: string, values: Readonly<Record<string, string | number>>): string {
  return template.replace(/\{(\w+)\}/g, (whole, name: string) =>
    Object.hasOwn(values, name) ? String(values[name]) : whole,
  );
}
