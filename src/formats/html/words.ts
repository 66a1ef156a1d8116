import type { PAGE_WORDS } from '../../words/page';

// The page's script imports this file too, so it must use nothing of Node's.

/** The library's own words on a page, in one language. */
export type Words = Readonly<Record<keyof typeof PAGE_WORDS, string>>;

/** Replaces each `{name}` in the template with its value. */
export function fill(template: string, values: Readonly<Record<string, string | number>>): string {
  return template.replace(/\{(\w+)\}/g, (whole, name: string) =>
    Object.hasOwn(values, name) ? String(values[name]) : whole,
  );
}

/** The names in an error's JSON Pointer: `#/lines/1/qty` gives `lines`, `1` and `qty`. */
export function stepsOf(pointer: string): string[] {
  const steps = pointer.split('/').slice(1);
  try {
    return steps.map((step) => decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~'));
  } catch {
    return steps;
  }
}

/** Rewords an error for a person: "lines[1].qty must be at least 1" becomes "Quantity must be at least 1". */
export function withLabel(detail: string, steps: readonly string[], label: string): string {
  const dotted = steps.map((step, index) => (/^\d+$/.test(step) ? `[${step}]` : index ? `.${step}` : step));
  // A name that is not an identifier, such as `dueOn.gte`, may be written in brackets.
  const name = [dotted.join(''), `[${JSON.stringify(steps[0])}]`].find(
    (one) => detail.startsWith(`${one} `) || detail.startsWith(`${one}:`),
  );
  return name === undefined ? detail : label + detail.slice(name.length);
}
