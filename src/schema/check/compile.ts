import AjvDraft7, { type AnySchema, type Options, type ValidateFunction } from 'ajv';
import addFormats from 'ajv-formats';
import Ajv from 'ajv/dist/2020';
import { isRecord, type Path } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { UsageError, show } from '../../values/usage-error';
import type { JsonSchema } from '../schema';
import { META_SCHEMA, References } from '../shape/references';
import { mapSubschemas } from '../shape/subschemas';
import { FORMAT_BOUNDS, replacementsFor } from './keywords';
import { toPointer } from './validation-error';

/** Keywords that ajv does not know are annotations, so it is not strict about them. */
const OPTIONS: Options = { strict: false, logger: false };
const KEY = 'schema://local/root';
/**
 * Our keyword for "the value passes this schema". With `allOf`, ajv would copy all its earlier errors each
 * time that a `$ref` inside fails, which is quadratic in a long list.
 */
const PASSES = 'x-passes';

let metaValidator: Ajv | undefined;

/** A schema in 2020-12, compiled by ajv. Every function that it gives stops at the first error. */
export class Compiled {
  readonly root: JsonSchema;
  readonly references: References;
  readonly isValid: ValidateFunction;
  /** Whether a reference depends on the way to it. A part of such a schema cannot be checked by itself. */
  readonly isDynamic: boolean;
  /** Each schema has an ajv of its own, so that two may have the same `$id`. */
  readonly #ajv: Ajv;
  readonly #paths = new Map<JsonSchema, Path>();

  constructor(document: JsonSchema) {
    // With $async, ajv would answer with a promise, which is truthy whatever the value.
    const text = JSON.stringify({ ...document, $schema: undefined, $async: undefined });
    // Asking whether each member is the object's own is slow, and matters only for a name such as "constructor".
    const ownProperties = Object.getOwnPropertyNames(Object.prototype).some((name) =>
      text.includes(`"${name}"`),
    );
    this.#ajv = new Ajv({ ...OPTIONS, ownProperties, validateSchema: false });
    this.root = JSON.parse(text) as JsonSchema;
    checkSchema(this.root, document.$schema);
    this.#prepare(this.root, [], text.includes('"unevaluatedProperties"'));
    this.references = new References(this.root);
    const nodes = [...this.#paths.keys()];
    for (const node of nodes) this.#useStaticRefs(node);
    this.isDynamic = nodes.some((node) => (node.$dynamicRef ?? node.$recursiveRef) !== undefined);
    addFormats(this.#ajv, { keywords: false });
    for (const definition of [...replacementsFor(nodes), ...FORMAT_BOUNDS]) {
      this.#ajv.removeKeyword(definition.keyword).addKeyword(definition);
    }
    this.#ajv.addKeyword({
      keyword: PASSES,
      errors: false,
      compile: (node: JsonSchema) => (value: unknown) => this.validatorOf(node)(value),
    });
    try {
      for (const node of nodes) this.#addMetaSchema(node.$ref);
      this.isValid = this.#ajv.addSchema(this.root, KEY).compile(this.root);
    } catch (error) {
      throw new UsageError(`cannot be compiled: ${(error as Error).message.replace(` from id ${KEY}`, '')}.`);
    }
  }

  /** The validator for one part of the schema. It is compiled when it is first needed. */
  readonly validatorOf = memoByObject((node: JsonSchema): ValidateFunction => {
    const path = this.#paths.get(node) ?? [];
    return node === this.root ? this.isValid : this.compile({ $ref: KEY + toPointer(path) });
  });

  /** Whether this is a part of the schema, and not of a meta-schema that it refers to. */
  has(node: unknown): node is JsonSchema {
    return this.#paths.has(node as JsonSchema);
  }

  compile(schema: AnySchema): ValidateFunction {
    return this.#ajv.compile(schema);
  }

  /**
   * Records the path of each subschema. It also rewrites `contains` and `patternProperties` into equivalent
   * forms, since ajv would otherwise keep an error for every item or member.
   */
  #prepare(node: Record<string, unknown>, path: Path, tracksMembers: boolean): void {
    if (isRecord(node.contains)) node.contains = { not: { not: { [PASSES]: node.contains } } };
    if (node.patternProperties && !tracksMembers) node.additionalProperties ??= true;
    this.#paths.set(node, path);
    mapSubschemas(node, (child, steps) => this.#prepare(child, [...path, ...steps], tracksMembers));
  }

  /**
   * Turns references to anchors into JSON Pointers. ajv does not find an anchor on the root, and when it compiles
   * a part by itself, it takes a `$dynamicRef` for a reference to that same part.
   */
  #useStaticRefs(node: Record<string, unknown>): void {
    const refTo = (target: unknown) => {
      if (target === this.root && typeof this.root.$id === 'string') return this.root.$id;
      return this.has(target) ? KEY + toPointer(this.#paths.get(target) ?? []) : undefined;
    };
    const { $ref } = node;
    if (typeof $ref === 'string' && /#[^/]/.test($ref)) {
      node.$ref = refTo(this.references.follow(node, $ref)) ?? $ref;
    }
    const dynamic = $ref === undefined && refTo(this.references.followDynamic(node));
    if (!dynamic) return;
    node.$ref = dynamic;
    delete node.$dynamicRef;
  }

  /**
   * Lets a schema refer to an older meta-schema. ajv has only 2020-12's, so draft-07's is added in its place.
   */
  #addMetaSchema(ref: unknown): void {
    const [id = ''] = typeof ref === 'string' ? ref.split('#') : [];
    if (!META_SCHEMA.test(id) || this.#ajv.getSchema(id)) return;
    const draft7 = new AjvDraft7().getSchema('http://json-schema.org/draft-07/schema')?.schema as JsonSchema;
    const standIn = /draft-0[67]/.test(id) ? draft7 : { ...draft7, properties: {} };
    this.#ajv.addSchema({ ...standIn, $schema: undefined, $id: id });
  }
}

function checkSchema(schema: JsonSchema, declared: unknown): void {
  if (typeof declared === 'string' && !declared.includes('2020-12')) {
    throw new UsageError(`has the $schema ${show(declared)}. Use draft-07 or 2020-12.`);
  }
  const ajv = (metaValidator ??= new Ajv(OPTIONS));
  if (ajv.validateSchema(schema)) return;
  throw new UsageError(
    `is not valid JSON Schema: ${ajv.errorsText(ajv.errors?.slice(0, 1), { dataVar: '#' })}.`,
  );
}
