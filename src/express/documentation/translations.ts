import type { Catalog } from '../../description/catalog';
import { routerRevision } from '../../description/problems';
import { staticDescriptionOf, type StaticDescription } from '../../description/static-description';
import type { Language } from '../../http/languages';
import { memoByObject } from '../../values/memo';
import { UNTRANSLATED, type Translate } from '../../words/phrase';
import type { DocumentationOptions } from './options';

/** What an API's documentation says, in one language. */
export interface Translation extends DocumentationOptions {
  readonly staticDescription: StaticDescription;
  readonly translate: Translate;
}

export type Translations = (language?: Language) => Translation;

const AS_WRITTEN = { translate: UNTRANSLATED, offered: [] };

/** Returns a function that gives the documentation in a language, and builds it the first time that it is asked. */
export function translationsOf(
  catalog: Catalog,
  { title, description, resources, alwaysReturns = false }: DocumentationOptions,
): Translations {
  const makeCache = () =>
    memoByObject(({ translate, offered }: Omit<Language, 'tag'>) => ({
      title: translate(title),
      description: description && translate(description),
      resources,
      staticDescription: staticDescriptionOf(catalog, { translate, languages: offered, alwaysReturns }),
      translate,
    }));
  let cache = { revision: routerRevision(), made: makeCache() };
  return (language) => {
    // `apiDocumentation()` is usually called before the routers are made, and they add to the statuses.
    if (cache.revision !== routerRevision()) cache = { revision: routerRevision(), made: makeCache() };
    return cache.made(language ?? AS_WRITTEN);
  };
}
