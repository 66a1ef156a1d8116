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
export class Phrase {
  private constructor(
    private readonly template: string,
    private readonly values?: Readonly<Record<string, Value>>,
    private readonly isFinal = false,
  ) {}

  /** One of the library's messages. The compiler refuses any other text, and a value that is missing. */
  static of<Template extends Message>(
    this: void,
    template: Template,
    ...[values]: ValuesFor<Template>
  ): Phrase {
    return new Phrase(template, values);
  }

  /** Text that the programmer wrote. It is translated whole, and braces in it mean nothing. */
  static authored(this: void, text: string): Phrase {
    return new Phrase(text);
  }

  /** Text that the application computed, which is never translated. */
  static verbatim(this: void, text: string): Phrase {
    return new Phrase(text, undefined, true);
  }

  in(translate: Translate): string {
    const { template, values } = this;
    const text = this.isFinal ? template : translate(template);
    if (!values) return text;
    // One pass, so that braces in a value are not taken for a placeholder.
    return text.replace(/\{(\w+)\}/g, (placeholder, name: string) => {
      const value = Object.hasOwn(values, name) ? values[name] : undefined;
      return value instanceof Phrase ? value.in(translate) : String(value ?? placeholder);
    });
  }

  toString(): string {
    return this.in(UNTRANSLATED);
  }
}

export const { of: phrase, authored, verbatim } = Phrase;
