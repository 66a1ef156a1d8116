import { ownMember } from '../values/json';
import type { Message } from './messages';

/** Gives a text in the reader's language. */
export type Translate = (text: string) => string;

export const UNTRANSLATED: Translate = (text) => text;

/** What fills a template. A string or a number goes in as it is, and is never translated. */
export type Value = string | number | Phrase;

type Placeholder<Template> = Template extends `${string}{${infer Name}}${infer Rest}`
  ? Name | Placeholder<Rest>
  : never;

/** The argument that fills a template, if it needs one. `Later` names what will be given afterwards. */
export type ValuesFor<Template, Later = never> = [Exclude<Placeholder<Template>, Later>] extends [never]
  ? []
  : [values: Readonly<Record<Exclude<Placeholder<Template>, Later>, Value>>];

/** Words for a client whose language is not known yet. */
class Phrase {
  constructor(private readonly spell: (translate: Translate) => string) {}

  in(translate: Translate): string {
    return this.spell(translate);
  }

  toString(): string {
    return this.spell(UNTRANSLATED);
  }
}

// Only the type is exported, so that the functions below are the only way to make a phrase.
export type { Phrase };

export const isPhrase = (value: unknown): value is Phrase => value instanceof Phrase;

/** One of the library's messages. The compiler refuses any other text, and a value that is missing. */
export function phrase<Template extends Message>(
  template: Template,
  ...[given]: ValuesFor<Template>
): Phrase {
  const values: Readonly<Record<string, Value>> = given ?? {};
  return new Phrase((translate) =>
    // One pass, so that braces in a value are not taken for a placeholder.
    translate(template).replace(/\{(\w+)\}/g, (placeholder, name: string) => {
      const value = ownMember(values, name) ?? placeholder;
      return isPhrase(value) ? value.in(translate) : String(value);
    }),
  );
}

/** Text that the programmer wrote. It is translated whole, and braces in it mean nothing. */
export const authored = (text: string): Phrase => new Phrase((translate) => translate(text));

/** Text that the application computed, which is never translated. */
export const verbatim = (text: string): Phrase => new Phrase(() => text);
