import { isList } from '../values/json';
import { memoByText } from '../values/memo';
import { show } from '../values/usage-error';
import { rule } from '../values/options';
import { UNTRANSLATED, type Translate } from '../words/phrase';
import { bestLanguage } from './accept-language';

/** One of the offered languages. Its `translate` is also the key under which translated text is cached. */
export interface Language {
  readonly tag: string;
  readonly translate: Translate;
  /** The tags of all offered languages, the default first. */
  readonly offered: readonly string[];
}

type Catalogue = (text: string, language: string) => string | null | undefined;

const isTag = (tag: unknown) => typeof tag === 'string' && /^[a-z]{1,8}(?:-[a-z\d]{1,8})*$/i.test(tag);

export const LANGUAGE_TAGS = rule(
  'an array of different language tags, such as ["en", "pt-BR"]',
  (tags) =>
    isList(tags) &&
    tags.length > 0 &&
    tags.every(isTag) &&
    new Set(tags.map((tag) => String(tag).toLowerCase())).size === tags.length,
);

export class Languages {
  readonly all: readonly Language[];
  /** The best language for an `Accept-Language` header, or the default if none matches. */
  readonly choose: (header: string) => Language;

  constructor([first, ...others]: readonly [string, ...string[]], catalogue: Catalogue | undefined) {
    const toLanguage = (tag: string) => ({
      tag,
      offered: [first, ...others],
      translate: catalogue ? translator(catalogue, tag) : UNTRANSLATED,
    });
    const fallback = toLanguage(first);
    this.all = [fallback, ...others.map(toLanguage)];
    this.choose = memoByText((header) => {
      const best = bestLanguage(header, fallback.offered);
      return this.all.find(({ tag }) => tag === best) ?? fallback;
    });
  }
}

function translator(catalogue: Catalogue, tag: string): Translate {
  return memoByText((text) => {
    // gettext answers the empty text with its catalogue's header.
    const translation: unknown = text && catalogue(text, tag);
    if (translation instanceof Promise) {
      throw new TypeError(`hypermedia: translate returned ${show(translation)}. Load the catalogue first.`);
    }
    // A catalogue that is a plain object answers "constructor" with a function.
    return (typeof translation === 'string' && translation) || text;
  });
}
