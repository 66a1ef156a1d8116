import type { Shape } from '../shape/shape';

/** What a schema asks for at one place in a submission. */
export interface Expected {
  /** JSON Schema's names, without `null`. Empty when any type will do. */
  readonly types: readonly string[];
  /** Whether the schema refuses members that it does not describe. */
  readonly isClosed: boolean;
  /** Whether the schema has a field of this name that a client may write. */
  names(name: string): boolean;
  /** What a member or an item must be, where the schema says. */
  member(step: string | number): Expected | undefined;
  /** Whether this URL could be the value. */
  takesUrl(url: string): boolean;
}

/** Gives the name that a member at the top of a submission is checked under, or `undefined` to drop it. */
export type Rename = (name: string) => string | undefined;

const URL_FORMAT = /^(?:url|[ui]ri(?:-reference)?)$/;

export class ExpectedByShape implements Expected {
  constructor(
    private readonly shape: Shape,
    private readonly rename?: Rename,
  ) {}

  get types(): readonly string[] {
    return this.shape.types;
  }

  get isClosed(): boolean {
    return this.shape.isClosed;
  }

  get takesFiles(): boolean {
    return this.shape.takesFiles;
  }

  names(given: string): boolean {
    const name = this.rename ? this.rename(given) : given;
    return name !== undefined && this.shape.properties.get(name)?.readOnly === false;
  }

  member(given: string | number): Expected | undefined {
    const step = this.rename && typeof given === 'string' ? this.rename(given) : given;
    const member = step === undefined ? undefined : this.shape.member(step);
    return member && new ExpectedByShape(member);
  }

  takesUrl(url: string): boolean {
    const { shape } = this;
    if (shape.choices) return shape.choices.some(({ value }) => value === url);
    if (shape.types.length && !shape.allowsText(url)) return false;
    const format = shape.text('format');
    return (
      (format === undefined || (URL_FORMAT.test(format) && (format.includes('-') || URL.canParse(url)))) &&
      shape.numbers('maxLength').every((most) => url.length <= most) &&
      shape.texts('pattern').every((pattern) => new RegExp(pattern, 'u').test(url))
    );
  }
}

/** Whether the schema asks for a file here, or for a list of files. */
export const expectsFile = (expected: Expected | undefined): boolean =>
  expected instanceof ExpectedByShape && expected.takesFiles;
