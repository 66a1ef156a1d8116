import { decodeValue, encodeHref, encodeValue } from '../urls/encode';
import { templateVariables } from '../urls/template';
import { isDictionary, ownMember, throughToJson, toList, type Members } from '../values/json';

/** What each operator of RFC 6570 writes first, and between values. */
const OPERATORS: Record<string, [first: string, separator: string] | undefined> = {
  '+': ['', ','],
  '#': ['#', ','],
  '.': ['.', '.'],
  '/': ['/', '/'],
  ';': [';', ';'],
  '?': ['?', '&'],
  '&': ['&', '&'],
};

const textsOf = (value: unknown) => toList(value ?? []).map((one) => String(throughToJson(one)));
const decoded = (name: string) => decodeValue(name) ?? name;

/** The variables that a template cannot do without, as `id` in `/orders/{id}{?embed}`. */
export function requiredVariables(template: string): string[] {
  return templateVariables(template.replace(/\{[#./;?&][^{}]*\}/g, '')).map(decoded);
}

/** Fills an RFC 6570 template with scalars and lists. Values that it has no variable for are added to the query. */
export function expand(template: string, given: Members): string {
  const values = withBrackets(given);
  const href = template.replace(/\{([+#./;?&]?)([^{}]*)\}/g, (_, operator: string, variables: string) => {
    const [first, separator] = OPERATORS[operator] ?? ['', ','];
    const encode = operator === '+' || operator === '#' ? encodeHref : encodeValue;
    const parts = variables.split(',').flatMap((variable) => {
      const [name = '', length] = variable.replace('*', '').split(':');
      const texts = textsOf(ownMember(values, decoded(name))).map((text) =>
        encode(length ? Array.from(text).slice(0, Number(length)).join('') : text),
      );
      // The library never splits free text at commas, so a list in a query is always written as a repeated name.
      if (/[;?&]/.test(operator)) return texts.map((text) => `${name}=${text}`);
      return variable.endsWith('*') || !texts.length ? texts : [texts.join()];
    });
    return parts.length ? first + parts.join(separator) : '';
  });
  const named = templateVariables(template).map(decoded);
  return withQuery(
    href,
    Object.fromEntries(Object.entries(values).filter(([name]) => !named.includes(name))),
  );
}

/** The href with these parameters, which replace any of the same names. */
export function withQuery(href: string, given: Members): string {
  const values = withBrackets(given);
  if (!Object.keys(values).length) return href;
  const [, path = '', query = ''] = /^([^?#]*)\??([^#]*)/.exec(href) ?? [];
  const parameters = new URLSearchParams(query);
  for (const [name, value] of Object.entries(values)) {
    parameters.delete(name);
    for (const text of textsOf(value)) parameters.append(name, text);
  }
  return parameters.size ? `${path}?${parameters.toString()}` : path;
}

/** `{ dueOn: { lt: 1 } }` as `{ 'dueOn[lt]': 1 }`. */
function withBrackets(values: Members, outer?: string): Members {
  return Object.fromEntries(
    Object.entries(values).flatMap(([key, value]) => {
      const name = outer === undefined ? key : `${outer}[${key}]`;
      const json = throughToJson(value);
      return isDictionary(json) ? Object.entries(withBrackets(json, name)) : [[name, value]];
    }),
  );
}
