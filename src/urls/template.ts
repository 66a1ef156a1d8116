import { decodeValue, encodeHref, percentEncode } from './encode';

const CHARACTER = String.raw`(?:\w|%[\da-fA-F]{2})`;
const VARIABLE = String.raw`${CHARACTER}(?:\.?${CHARACTER})*(?::[1-9]\d{0,3}|\*)?`;
const EXPRESSION = String.raw`\{[+#./;?&]?${VARIABLE}(?:,${VARIABLE})*\}`;
const TEMPLATE = new RegExp(`^[^{}]*(?:${EXPRESSION}[^{}]*)+$`);
const NOTHING_TO_ENCODE = /^[\w.~!$&'()*+,;=:@/?{}-]*$/;

/** Literals at the even positions, expressions at the odd ones. */
const split = (template: string) => template.split(/(\{[^{}]*\})/);
const expressions = (template: string) => split(template).filter((_, index) => index % 2);

/** Whether the text has at least one RFC 6570 expression, and no brace outside a valid one. */
export function isTemplate(href: string): boolean {
  return TEMPLATE.test(href);
}

/**
 * The href that a template gives when no variable has a value: `/a` for `/a{?q}`. `undefined` for one such as
 * `/a/{id}`, which would be left with an empty segment.
 */
export function withoutVariables(template: string): string | undefined {
  const href = template.replace(/\{[#./;?&][^{}]*\}/g, '');
  return href.includes('{') ? undefined : href;
}

export function encodeTemplate(template: string): string {
  if (NOTHING_TO_ENCODE.test(template)) return template;
  return split(template)
    .map((part, index) => (index % 2 ? part : encodeHref(part)))
    .join('');
}

/** Percent-encodes the characters of a name that a template's variable cannot have. */
export function toVariable(name: string): string {
  return name.replace(/\W+/g, percentEncode);
}

/** The variables' names as the template spells them, each once. */
export function templateVariables(template: string): string[] {
  const names = expressions(template).flatMap((expression) =>
    expression.replace(/^\{[+#./;?&]?|\}$/g, '').split(','),
  );
  return [...new Set(names.map((name) => name.replace(/[:*].*/, '')))];
}

export interface QueryTemplate {
  /** Everything before the first expression, which may include a fixed query. */
  readonly href: string;
  /** The parameters' names, decoded. */
  readonly names: readonly string[];
}

/** Takes apart a template whose variables are all query parameters: the only kind a GET form can stand for. */
export function asQueryTemplate(template: string): QueryTemplate | undefined {
  const [href = '', ...rest] = split(template);
  if (href.includes('#') || !rest.every((part, index) => (index % 2 ? part === '' : /^\{[?&]/.test(part)))) {
    return undefined;
  }
  return { href, names: [...new Set(templateVariables(template).map((name) => decodeValue(name) ?? name))] };
}
