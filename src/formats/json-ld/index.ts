import { PROBLEM_TYPE } from '../../model/problem';
import { hasScheme, isRootRelative } from '../../urls/encode';
import { isDictionary, toList } from '../../values/json';
import { checkOptions, rule } from '../../values/options';
import type { Formatter } from '../formatter';
import { jsonFormat } from '../shared/json-format';
import { toDocumentation } from './documentation';
import { Nodes } from './nodes';
import { readJsonLd, readJsonLdControls } from './read';
import { JsonLdSchemas } from './schemas';
import { Terms } from './terms';
import { HYDRA, Vocabulary } from './vocabulary';

export interface JsonLdOptions {
  /**
   * The IRI that state keys, rels and types are appended to. It may be root-relative.
   * @default the URL of `apiDocumentation()` and `#` where that is in use, and otherwise `/vocab#`
   */
  vocab?: string | undefined;
  /**
   * Your own context, applied after ours: an object, a URL, or a list of those.
   * @example { name: 'https://schema.org/name' }
   */
  context?: object | string | readonly (object | string)[] | undefined;
}

const RULES = {
  vocab: rule(
    'an absolute or root-relative IRI, such as "https://example.com/vocab#"',
    (value) => typeof value === 'string' && !/\s/.test(value) && (hasScheme(value) || isRootRelative(value)),
  ),
  context: rule('an object, a URL or a list of those', (value) =>
    toList(value).every((one) => typeof one === 'string' || isDictionary(one)),
  ),
};

/** JSON-LD with the Hydra vocabulary. Its inline context needs no configuration and no network. */
export function jsonLd(options: JsonLdOptions = {}): Formatter {
  checkOptions('jsonLd', options, RULES);
  const terms = new Terms(structuredClone(toList(options.context ?? [])));
  const { vocab } = options;
  return {
    mediaTypes: ['application/ld+json'],
    ...jsonFormat((context) => new Nodes(new Vocabulary(terms, vocab, context))),
    read: (document, context) => readJsonLd(document, new Vocabulary(terms, vocab, context)),
    readControls: (document, context) => readJsonLdControls(document, new Vocabulary(terms, vocab, context)),
    schemas: new JsonLdSchemas(terms),
    describe: (api, context) => JSON.stringify(toDocumentation(api, new Vocabulary(terms, vocab, context))),
    headers(context) {
      if (!context.api) return undefined;
      // Hydra clients want exactly this spelling, and an absolute URL.
      const href = context.absolute(context.api.href);
      const documentation = `<${href}>; rel="${HYDRA}apiDocumentation"`;
      // Hydra demands a context for problem details. That of the documentation defines their members.
      const errorContext = `<${href}>; rel="http://www.w3.org/ns/json-ld#context"; type="application/ld+json"`;
      return {
        Link: context.mediaType === PROBLEM_TYPE ? `${documentation}, ${errorContext}` : documentation,
      };
    },
  };
}
