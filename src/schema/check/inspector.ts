import { isList, isRecord, ownMember, parsePointer, valueAt, type Path } from '../../values/json';
import { memoByObject } from '../../values/memo';
import type { JsonSchema } from '../schema';
import type { Shape } from '../shape/shape';
import { pathsIn } from '../shape/subschemas';
import { Compiled } from './compile';
import { messageAbout, type FailedKeyword } from './failed-keyword';
import { isPresent, isSupplied } from './keywords';
import { memberSchemas } from './member-schemas';
import { fieldMessage, toPointer, type ValidationError } from './validation-error';

/** The keywords that have no subschema. */
const ASSERTION =
  /^(?:type|const|enum|multipleOf|pattern|uniqueItems|x-native|(?:min|max)(?:imum|Length|Items|Properties)|exclusive.+|format.*)$/;

/**
 * Lists the validation errors of a value. ajv can report one error or all, and a megabyte of wrong items has
 * millions. So ajv only says whether a subschema passes, and this class descends into those that fail. The
 * errors are generated lazily, so the work stops when the caller has enough.
 */
export class Inspector {
  readonly #compiled: Compiled;
  #givenPaths: Map<unknown, Path> | undefined;

  constructor(
    private readonly document: JsonSchema,
    private readonly shape: Shape,
  ) {
    this.#compiled = new Compiled(document);
  }

  /** `undefined` for a valid value, and otherwise at least one validation error. */
  inspect(value: unknown): Iterable<ValidationError> | undefined {
    const { root, isValid, isDynamic } = this.#compiled;
    if (isValid(value)) return undefined;
    return isDynamic ? [this.#firstError(root, value, [])] : this.#explain(root, value, [], new Map());
  }

  /**
   * Whether a value passes one node: a subschema of the original document, or an `anyOf` that a `Shape` made.
   */
  partAccepts(node: unknown, value: unknown): boolean {
    const path = (this.#givenPaths ??= pathsIn(this.document)).get(node);
    if (path) return this.#accepts(valueAt(this.#compiled.root, path), value);
    return !isRecord(node) || !isList(node.anyOf) || node.anyOf.some((one) => this.partAccepts(one, value));
  }

  #accepts(node: unknown, value: unknown): boolean {
    return this.#compiled.has(node) ? this.#compiled.validatorOf(node)(value) : node !== false;
  }

  #errorAt(path: Path, value: unknown, failed: FailedKeyword): ValidationError {
    return { path, keyword: failed.keyword, message: messageAbout(failed, value, this.shape.at(path)) };
  }

  /** The errors of a value that `node` refuses. `seen` stops a subschema from reporting one place twice. */
  *#explain(node: unknown, value: unknown, path: Path, seen: Seen): Iterable<ValidationError> {
    if (!this.#compiled.has(node)) {
      yield this.#errorAt(path, value, { keyword: 'additionalProperties' });
      return;
    }
    const pointers = seen.get(node) ?? new Set();
    const pointer = toPointer(path);
    if (pointers.has(pointer)) return;
    seen.set(node, pointers.add(pointer));

    let isExplained = false;
    for (const cause of this.#causes(node, value, path)) {
      isExplained = true;
      if ('message' in cause) yield cause;
      else yield* this.#explain(cause.node, cause.value, cause.path, seen);
    }
    if (!isExplained) yield this.#firstError(node, value, path);
  }

  *#causes(node: JsonSchema, value: unknown, path: Path): Iterable<ValidationError | Refusal> {
    const failed = this.#failedKeyword(node, value);
    if (failed) yield this.#errorAt(path, value, failed);
    if (failed?.keyword === 'type') return;
    for (const part of this.#partsFor(node, value)) {
      if (!this.#accepts(part, value)) yield { node: part, value, path };
    }
    if (this.#failsUnion(node.anyOf, value, Infinity) || this.#failsUnion(node.oneOf, value, 1)) {
      yield this.#errorAt(path, value, { keyword: 'anyOf' });
    }
    if (node.not !== undefined && this.#accepts(node.not, value)) {
      yield this.#errorAt(path, value, { keyword: 'not' });
    }
    if (isList(value)) yield* this.#itemCauses(node, value, path);
    else if (isRecord(value)) yield* this.#memberCauses(node, value, path);
  }

  readonly #assertionsOf = memoByObject((node: JsonSchema) =>
    this.#compiled.compile(Object.fromEntries(Object.entries(node).filter(([name]) => ASSERTION.test(name)))),
  );

  #failedKeyword(node: JsonSchema, value: unknown): FailedKeyword | undefined {
    const validate = this.#assertionsOf(node);
    const keyword = validate(value) ? undefined : validate.errors?.[0]?.keyword;
    return keyword === undefined ? undefined : { keyword, expected: node[keyword] };
  }

  /** The other schemas that the whole value must pass. */
  #partsFor(node: JsonSchema, value: unknown): unknown[] {
    const { $ref, allOf, anyOf, oneOf, dependentSchemas } = node;
    const isAsked = ([name]: [string, unknown]) => isRecord(value) && isPresent(value, name);
    return [
      typeof $ref === 'string' && this.#compiled.references.follow(node, $ref),
      ...(value === null ? [] : [besideNull(anyOf), besideNull(oneOf)]),
      ...(isList(allOf) ? allOf : []),
      node.if !== undefined && (this.#accepts(node.if, value) ? node.then : node.else),
      ...Object.entries(dependentSchemas ?? {})
        .filter(isAsked)
        .map(([, part]): unknown => part),
    ].filter(isRecord);
  }

  /** A union that fails is one error. Those of every branch would bury the real ones. */
  #failsUnion(branches: unknown, value: unknown, most: number): boolean {
    if (!isList(branches) || besideNull(branches)) return false;
    const matches = branches.filter((branch) => this.#accepts(branch, value)).length;
    return matches < 1 || matches > most;
  }

  *#itemCauses(node: JsonSchema, items: readonly unknown[], path: Path): Iterable<ValidationError | Refusal> {
    const tuple = isList(node.prefixItems) ? node.prefixItems : [];
    if (node.items === false && items.length > tuple.length) {
      yield this.#errorAt(path, items, { keyword: 'maxItems', expected: tuple.length });
    }
    for (const [index, value] of items.entries()) {
      const schema = tuple[index] ?? (node.items || true);
      if (!this.#accepts(schema, value)) yield { node: schema, value, path: [...path, index] };
    }
    if (node.contains === undefined) return;
    const { minContains: min = 1, maxContains: max } = node as { minContains?: number; maxContains?: number };
    const count = items.filter((item) => this.#accepts(node.contains, item)).length;
    if (max !== undefined && (count < min || count > max)) {
      const template = '{field} must contain at least {min} and no more than {max} valid item(s)';
      yield { path, message: fieldMessage(template, { min, max }) };
    } else if (count < min) {
      yield { path, message: fieldMessage('{field} must contain at least {min} valid item(s)', { min }) };
    }
  }

  *#memberCauses(
    node: JsonSchema,
    object: Record<string, unknown>,
    path: Path,
  ): Iterable<ValidationError | Refusal> {
    const { required = [], dependentRequired = {} } = node as Requirements;
    const dependents = Object.entries(dependentRequired).filter(([name]) => isPresent(object, name));
    const missing = [
      ...required.filter((name) => !isSupplied(object, name)),
      ...dependents.flatMap(([, names]) => names).filter((name) => !isPresent(object, name)),
    ];
    for (const name of missing) yield this.#errorAt([...path, name], undefined, { keyword: 'required' });
    const names = [];
    for (const name of Object.keys(object)) {
      if (this.#accepts(node.propertyNames, name)) names.push(name);
      else yield { node: node.propertyNames, value: name, path: [...path, name] };
    }
    for (const [name, schema] of memberSchemas(node, names, this.#compiled.references)) {
      const value = ownMember(object, name);
      if (!this.#accepts(schema, value)) yield { node: schema, value, path: [...path, name] };
    }
  }

  /** ajv's first error, for keywords that this class does not descend into, such as a meta-schema's `$ref`. */
  #firstError(node: JsonSchema, value: unknown, start: Path): ValidationError {
    const validate = this.#compiled.validatorOf(node);
    const error = validate(value) ? undefined : validate.errors?.at(-1);
    const path: (string | number)[] = [];
    for (const step of parsePointer(error?.instancePath ?? '')) {
      path.push(isList(valueAt(value, path)) ? Number(step) : step);
    }
    const extra: unknown = error?.params.unevaluatedProperty;
    return typeof extra === 'string'
      ? this.#errorAt([...start, ...path, extra], undefined, { keyword: 'additionalProperties' })
      : this.#errorAt([...start, ...path], undefined, { keyword: 'not' });
  }
}

/** A value, and a part of the schema that refuses it. */
interface Refusal {
  readonly node: unknown;
  readonly value: unknown;
  readonly path: Path;
}

type Seen = Map<JsonSchema, Set<string>>;

interface Requirements {
  readonly required?: readonly string[];
  readonly dependentRequired?: Readonly<Record<string, readonly string[]>>;
}

/** The real branch of a union whose only other one is null. Its errors say more than the union's would. */
function besideNull(branches: unknown): unknown {
  if (!isList(branches) || branches.length !== 2) return undefined;
  const real = branches.filter((branch) => !isRecord(branch) || branch.type !== 'null');
  return real.length === 1 ? real[0] : undefined;
}
