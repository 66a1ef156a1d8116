import { isList, isRecord, type Json, type Path } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { fileRulesOf, type FileRules } from './file';
import { jsonSchemaOf } from './json-schema';
import { NATIVE, type Native } from './native';
import {
  choicesOf,
  keyword,
  longestText,
  Parts,
  propertyNames,
  propertyNodes,
  requiredNames,
  typesOf,
  unionOf,
} from './parts';
import type { JsonSchema, Schema } from '../schema';

export type Scalar = string | number | boolean;

export interface Choice {
  readonly value: Scalar;
  readonly label?: string | undefined;
}

/**
 * What a schema says about one value. Drawing a form and converting its submission both read this, which
 * is why they agree. Children are made on demand, because a schema may be recursive.
 */
export class Shape {
  /** Without `null`. Empty when any type will do. */
  readonly types: readonly string[];
  readonly choices: readonly Choice[] | undefined;
  readonly readOnly: boolean;
  readonly secret: boolean;
  readonly default: Json | undefined;
  /** What the text stands for, when the handler is to get a Date or a bigint. */
  readonly native: Native | undefined;
  /** Present when the value is an uploaded file. */
  readonly file: FileRules | undefined;
  /** `Infinity` for text of any length, and for a list of choices. */
  readonly longestText: number;
  #longestName: number | undefined;
  #properties: Map<string, Shape> | undefined;
  #items: Shape | undefined;
  #tuple: Shape[] | undefined;
  #common: Shape | undefined;
  #others: { pattern: RegExp; shape: Shape }[] | undefined;

  constructor(
    /** The plain schemas that all apply to the value. See `Parts`. */
    readonly parts: readonly JsonSchema[],
    private readonly child: (nodes: readonly unknown[]) => Shape,
    /** Whether the schema names `null` among its values. */
    readonly nullable = false,
    /** The schemas that the parts were found in. */
    readonly nodes: readonly unknown[] = parts,
  ) {
    const choices = choicesOf(parts)?.filter(({ value }) => value !== null);
    const areScalars = choices?.length && choices.every(({ value }) => typeof value !== 'object');
    this.types = typesOf(parts).filter((type) => type !== 'null');
    this.choices = areScalars ? (choices as Choice[]) : undefined;
    this.readOnly = keyword(parts, 'readOnly').includes(true);
    this.secret = keyword(parts, 'writeOnly').includes(true) || this.text('format') === 'password';
    this.default = keyword(parts, 'default')[0] as Json | undefined;
    this.native = this.text(NATIVE) as Native | undefined;
    this.file = fileRulesOf(parts);
    this.longestText = choices ? Infinity : longestText(parts);
  }

  get properties(): ReadonlyMap<string, Shape> {
    return (this.#properties ??= new Map(
      propertyNames(this.parts).map((name) => [name, this.child(propertyNodes(this.parts, name))]),
    ));
  }

  /** The shape of every element that a tuple does not describe. */
  get items(): Shape {
    return (this.#items ??= this.child(keyword(this.parts, 'items').filter(isRecord)));
  }

  /** Whether the value is a file, or a list of them. */
  get takesFiles(): boolean {
    return this.file !== undefined || (this.types.includes('array') && this.items.file !== undefined);
  }

  get isTuple(): boolean {
    return this.member(0) !== this.items;
  }

  /** This shape without its unions: only what applies whichever branch a value takes. */
  get common(): Shape {
    return (this.#common ??= this.withParts(this.parts.filter((part) => !unionOf(part))));
  }

  /** The shape of the same value, as other parts describe it. */
  withParts(parts: readonly JsonSchema[]): Shape {
    return new Shape(parts, this.child, this.nullable, this.nodes);
  }

  /** Whether a member that the schema does not describe is refused. */
  get isClosed(): boolean {
    return ['additionalProperties', 'unevaluatedProperties'].some((name) =>
      keyword(this.parts, name).includes(false),
    );
  }

  /** The shape of one member or element, whether the schema names it or covers it as a map or tuple does. */
  member(step: string | number): Shape | undefined {
    if (typeof step === 'number') return (this.#tuple ??= this.#tupleShapes())[step] ?? this.items;
    this.#others ??= this.#otherShapes();
    const named = this.properties.get(step);
    if (named || !this.#others.length || this.isTooLongName(step)) return named;
    return this.#others.find(({ pattern }) => pattern.test(step))?.shape;
  }

  get longestName(): number {
    return (this.#longestName ??= this.child(keyword(this.parts, 'propertyNames')).longestText);
  }

  /**
   * Whether a name is over the `maxLength` of `propertyNames`. A slow pattern must not be run on such a name.
   */
  isTooLongName(name: string): boolean {
    return name.length > this.longestName && Array.from(name).length > this.longestName;
  }

  #tupleShapes(): Shape[] {
    const nodes = [...keyword(this.parts, 'prefixItems'), ...keyword(this.parts, 'items')].find(isList);
    return nodes?.map((node) => this.child([node])) ?? [];
  }

  #otherShapes(): { pattern: RegExp; shape: Shape }[] {
    const byPattern = keyword(this.parts, 'patternProperties').filter(isRecord);
    // The empty pattern matches every name.
    const rest = keyword(this.parts, 'additionalProperties')
      .filter(isRecord)
      .map((node) => ({ '': node }));
    return [...byPattern, ...rest]
      .flatMap(Object.entries<unknown>)
      .map(([pattern, node]) => ({ pattern: new RegExp(pattern, 'u'), shape: this.child([node]) }));
  }

  /**
   * Whether the text can be a value as it is. "4" cannot, for a schema that takes a number or the word "all".
   */
  allowsText(text: string): boolean {
    const isListed = (part: JsonSchema) => unionOf(part)?.texts?.some(({ value }) => value === text) ?? true;
    return this.types.includes('string') && this.parts.every(isListed);
  }

  requires(name: string): boolean {
    return requiredNames(this.parts).includes(name);
  }

  has(flag: string): boolean {
    return keyword(this.parts, flag).includes(true);
  }

  text(name: string): string | undefined {
    return this.texts(name)[0];
  }

  texts(name: string): string[] {
    return keyword(this.parts, name).filter((value) => typeof value === 'string');
  }

  numbers(name: string): number[] {
    return keyword(this.parts, name).filter((value) => typeof value === 'number');
  }

  /** The shapes from this one down a path into a value, as far as the schema describes it. */
  along(path: Path): Shape[] {
    const [step, ...rest] = path;
    if (step === undefined) return [this];
    return [this, ...(this.member(step)?.along(rest) ?? [])];
  }

  at(path: Path): Shape | undefined {
    return this.along(path)[path.length];
  }
}

export const shapeOf = memoByObject((schema: Schema): Shape => {
  const root = jsonSchemaOf(schema);
  const parts = new Parts(root);
  const shapes = new Map<string, Shape>();
  let count = 0;
  const idOf = memoByObject<object, number>(() => count++);
  const make = (nodes: readonly unknown[]): Shape => {
    // A node that is only a $ref adds nothing, and leaving it out lets a recursive schema meet itself again.
    const list = parts.of(nodes).filter((part) => !/^\$(?:ref|dynamicRef)$/.test(Object.keys(part).join()));
    const key = list.map(idOf).join();
    const shape = shapes.get(key) ?? new Shape(list, make, parts.allowsNull(nodes), nodes);
    shapes.set(key, shape);
    return shape;
  };
  return make([root]);
});
