import { memoByText } from '../values/memo';
import { UsageError, show, within, wrongValue } from '../values/usage-error';
import { encodeValue } from './encode';
import type { Hrefs } from './hrefs';
import { isTemplate } from './template';

export interface Curie {
  readonly name: string;
  /** A template with the one variable `{rel}`. */
  readonly href: string;
}

export function checkCuries(curies: Readonly<Record<string, unknown>>): Map<string, string> {
  const templates = new Map<string, string>();
  for (const [name, template] of Object.entries(curies)) {
    if (!/^[a-z_][\w.-]*$/i.test(name)) {
      throw within(new UsageError(`has the prefix ${show(name)}. Use letters, digits and "_.-".`), 'curies');
    }
    if (typeof template !== 'string' || !isTemplate(template) || /\{(?!rel\})/.test(template)) {
      const expected = 'a template whose only variable is {rel}, such as "https://example.com/rels/{rel}"';
      throw within(wrongValue(template, expected), 'curies', name);
    }
    templates.set(name, template);
  }
  return templates;
}

/** Expands the CURIEs of one response and notes which prefixes it uses. */
export class Curies {
  readonly used: Curie[] = [];
  #expand: ((rel: string) => string) | undefined;

  constructor(
    private readonly templates: ReadonlyMap<string, string>,
    private readonly hrefs: Hrefs,
  ) {}

  /** The rel's URI if it has a known prefix, and otherwise the rel itself. */
  expand(rel: string): string {
    if (!this.templates.size) return rel;
    return (this.#expand ??= memoByText((one) => this.#toUri(one)))(rel);
  }

  #toUri(rel: string): string {
    const colon = rel.indexOf(':');
    const curie = colon < 0 ? undefined : this.#use(rel.slice(0, colon));
    if (!curie) return rel;
    return this.hrefs.absolute(curie.href).replaceAll('{rel}', encodeValue(rel.slice(colon + 1)));
  }

  #use(name: string): Curie | undefined {
    let curie = this.used.find((one) => one.name === name);
    const template = this.templates.get(name);
    if (!curie && template !== undefined) {
      this.used.push((curie = { name, href: this.hrefs.resolveTemplate(template) }));
    }
    return curie;
  }
}
