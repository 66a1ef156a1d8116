const EXPRESSION = /\{([+#./;?&]?)([^}]*)\}/g;

/** The names of a URI template's variables, still percent-encoded. */
export function variablesOf(template: string): string[] {
  const variables = [...template.matchAll(EXPRESSION)].flatMap(([, , list = '']) => list.split(','));
  return variables.map((variable) => variable.replace(/[:*].*/, ''));
}

/** Expands an RFC 6570 template with text values. An empty value counts as not given. */
export function expand(template: string, values: ReadonlyMap<string, string>): string {
  return template.replace(EXPRESSION, (_, operator: string, list: string) => {
    const isReserved = operator === '+' || operator === '#';
    const parts = list.split(',').flatMap((variable) => {
      const [name = '', length = Infinity] = variable.replace('*', '').split(':');
      const value = Array.from(values.get(name) ?? '')
        .slice(0, Number(length))
        .join('');
      const text = isReserved ? encodeURI(value) : encodeURIComponent(value);
      return value ? [/[;?&]/.test(operator) ? `${name}=${text}` : text] : [];
    });
    const separator = operator === '?' ? '&' : isReserved || !operator ? ',' : operator;
    return parts.length ? operator.replace('+', '') + parts.join(separator) : '';
  });
}
