import type { Token } from 'path-to-regexp';
import type { Address } from '../resources/address';
import { decodeValue, encodeHref } from '../urls/encode';
import { queryPairs, splitUrl } from '../urls/query';
import { templateVariables } from '../urls/template';

export interface PathVariable {
  readonly name: string;
  /** The property of the row that fills it. */
  readonly property: string;
  readonly isWildcard: boolean;
}

/** A path with no optional part. */
export interface PlainPath {
  /** With `{name}` for each variable. */
  readonly href: string;
  readonly variables: readonly PathVariable[];
  /** The query parameters of a constant address: `?deep=1` gives a name and a value, and `{?q}` only a name. */
  readonly query: readonly (readonly [name: string, value: string | undefined])[];
}

/** The paths that an address stands for, the longest first. A route has two for each optional part. */
export function plainPaths({ template, binding }: Address): PlainPath[] {
  const fixed = template.replace(/\{[?&#].*/s, '');
  const query = [
    ...queryPairs(fixed),
    ...variablesOf(template.slice(fixed.length)).map((name) => [name, undefined] as const),
  ];
  if (!binding) {
    const path = splitUrl(fixed).path.replace(
      /\{([/.]?)\+?([^}]*?)\*?\}/g,
      (_, separator: string, names: string) => names.replace(/,?([^,]+)/g, `${separator}{$1}`),
    );
    const href = path.replace(/(?:^|(?<=\}))[^{]+/g, encodeHref);
    const variables = templateVariables(href).map((name) => ({ name, property: name, isWildcard: false }));
    return [{ href, variables, query }];
  }
  return expandGroups(binding.pattern.tokens).map((tokens) => ({
    href: tokens
      .map((token) => (token.type === 'text' ? token.value : `{${token.name}}`))
      .join('')
      .replace(/^\/*/, '/'),
    variables: tokens.flatMap((token) =>
      token.type === 'text'
        ? []
        : {
            name: token.name,
            property: binding.propertyOf(token.name),
            isWildcard: token.type === 'wildcard',
          },
    ),
    query,
  }));
}

const variablesOf = (template: string) =>
  templateVariables(template).map((name) => decodeValue(name) ?? name);

type PlainToken = Exclude<Token, { type: 'group' }>;

function expandGroups(tokens: readonly Token[]): PlainToken[][] {
  return tokens.reduce<PlainToken[][]>(
    (starts, token) => {
      const endings = token.type === 'group' ? [...expandGroups(token.tokens), []] : [[token]];
      return starts.flatMap((start) => endings.map((ending) => [...start, ...ending]));
    },
    [[]],
  );
}

/** A key that is equal for paths which differ only in the names of their variables: `/a/{id}` gives `/a/{}`. */
export const pathKeyOf = (href: string): string => href.replace(/\{[^}]*\}/g, '{}').replace(/(?<=.)\/$/, '');
