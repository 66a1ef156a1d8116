import type { Catalog } from '../../description/catalog';
import { outlineOf, type Outline } from '../../description/outline';
import type { Language } from '../../http/languages';
import { memoByObject } from '../../values/memo';
import { UNTRANSLATED, type Translate } from '../../words/phrase';
import type { Subject } from './subject';

/** What an API's documentation says, in one language. */
export interface Translation extends Subject {
  readonly outline: Outline;
  readonly translate: Translate;
}

export type Translations = (language?: Language) => Translation;

const AS_WRITTEN = { translate: UNTRANSLATED, offered: [] };

/** Each is made when it is first asked for. */
export function translationsOf(catalog: Catalog, { title, description, resources }: Subject): Translations {
  const made = memoByObject(({ translate, offered }: Omit<Language, 'tag'>) => ({
    title: translate(title),
    description: description && translate(description),
    resources,
    outline: outlineOf(catalog, translate, offered),
    translate,
  }));
  return (language) => made(language ?? AS_WRITTEN);
}
