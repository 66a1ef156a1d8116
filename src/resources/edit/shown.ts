import type { StateConverter } from '../../model/state';
import type { Checker } from '../../schema/input/checker';
import type { Shape } from '../../schema/shape/shape';
import { isDictionary, isList, isRecord, ownMember, put, type Members } from '../../values/json';
import type { CompiledDefinition } from '../compiled-definition';
import type { CompiledForm } from '../compiled-form';
import { editValues, readable, valuesOf } from '../form-values';
import type { Operation } from '../operations';
import { protectionOf, type Protection } from '../protection';
import type { RowContext } from '../rows';
import { toRowState } from '../state';
import { aliasOf } from './names';

/** A form that a router serves, and that has a schema. */
export interface RoutedForm {
  readonly definition: CompiledDefinition;
  readonly operation: Operation;
  readonly form: CompiledForm;
  readonly checker: Checker;
  readonly shape: Shape;
}

/** The value behind a field of the form, as the application has it. */
export interface Stored {
  readonly value: unknown;
  /** True for the row's own value. False for one that the definition computes, which is in the client's terms. */
  readonly isOwn: boolean;
}

/** What one caller sees of one row: its state, and the values of one form. */
export class Shown {
  /** The form's values as JSON, by the schema's names, without secrets and files. */
  readonly values: Members;
  /** At least that part of `state` which the schema has. Unlike `values`, it has a stored file's name or URL. */
  readonly stateOfFields: Members;
  /** Whether the form has `values`, which may differ from the state. */
  readonly hasOwnValues: boolean;
  readonly protection: Protection | undefined;
  /** The schema's fields that this caller may not submit. */
  readonly locked: readonly string[];
  /** The state and the form's values before they became JSON. */
  readonly #rawState: Members;
  readonly #rawValues: Members;
  #state: Members | undefined;

  constructor(
    readonly routed: RoutedForm,
    private readonly row: RowContext,
    /** Applies the application's `json replacer`, which may hide more. */
    private readonly json: StateConverter,
  ) {
    const { definition, operation, form, shape } = routed;
    const { main } = definition;
    this.hasOwnValues = form.values !== undefined;
    const protection = protectionOf(definition, operation.ofCollection ? undefined : row, row.context);
    this.protection = protection;
    this.locked = protection
      ? [...shape.properties.keys()].filter((name) => protection.locked(form.spec, name))
      : [];
    this.#rawState = operation.ofCollection ? {} : toRowState(main, row);
    const inView = operation.ofCollection ? undefined : main.forms.find(({ name }) => name === form.name);
    this.#rawValues =
      (inView
        ? valuesOf(inView, main, row, this.#rawState, protection)
        : readable(form.values?.(row), protection)) ?? {};
    // Most of the state is no concern of the form. But a replacer may look at a member's neighbours.
    const asJson = json.convert(json.hasReplacer ? this.#rawValues : fieldsIn(this.#rawValues, shape));
    this.stateOfFields = inView?.edits ? asJson : this.state;
    this.values = visibleValues(asJson, shape, this.stateOfFields);
  }

  /** The state as JSON, with each field under every name that the schema may have for it. */
  get state(): Members {
    return (this.#state ??= this.json.convert(
      editValues(this.routed.definition.main, this.#rawState, this.row),
    ));
  }

  /** The schema's name for a submitted one. `undefined` for state that the schema lacks, which is read-only. */
  readonly rename = (key: string): string | undefined => {
    const { definition, operation, shape } = this.routed;
    if (shape.properties.has(key) || !shape.properties.size || operation.ofCollection) return key;
    const { fields } = definition.main;
    const alias = aliasOf(fields, shape, key);
    if (alias !== undefined) return alias;
    const isState =
      fields.declared?.some((field) => field.key === key) ??
      (Object.hasOwn(this.#rawState, key) && Object.hasOwn(this.state, key));
    return isState && !shape.member(key) ? undefined : key;
  };

  /** Whether a function in `fields`, or `json replacer`, may be keeping this field's value from the caller. */
  mayWithhold(name: string): boolean {
    const { definition, shape } = this.routed;
    if (Object.hasOwn(this.values, name) || shape.member(name)?.secret || this.protection?.hides(name)) {
      return false;
    }
    const field = definition.main.fields.declared?.find((one) => one.key === name || one.name === name);
    return typeof field?.source === 'function' || ownMember(this.#rawValues, name) !== undefined;
  }

  /** `fromRow` passes over the form's `values`, for a field that the client sent as the state has it. */
  stored(name: string, fromRow: boolean): Stored {
    const { main } = this.routed.definition;
    const value = ownMember(this.#rawValues, name);
    const property = main.fields.propertyFor(name, this.row.data);
    const isEmbed = main.embeddedFields.some(({ embed }) => embed.rowName === property);
    if (property !== undefined && !isEmbed && (fromRow || !this.hasOwnValues)) {
      return { value: this.row.data[property], isOwn: true };
    }
    // `values: (row) => row`, and a function in `fields` that only hides, pass the row's own value on.
    return { value, isOwn: value === ownMember(this.row.data, property ?? name) };
  }

  /**
   * Whether a field is an argument of the form and no part of the resource, such as `notify` in a PUT that is aimed
   * at `/orders/1/address`. Nothing is stored under its name, so it may get its default.
   */
  isArgument(name: string): boolean {
    const { definition, operation, shape } = this.routed;
    const field = shape.member(name);
    if (field?.secret || field?.takesFiles || Object.hasOwn(this.values, name)) return false;
    if (operation.ofCollection) return true;
    if (this.protection?.hides(name) || this.locked.includes(name)) return false;
    const { fields } = definition.main;
    if (operation.isOnOwner || name in this.row.data || fields.isOmitted(name)) return false;
    return fields.declared ? !fields.shows(name) : !Object.hasOwn(this.state, name);
  }
}

function fieldsIn(values: Members, shape: Shape): Members {
  if (!shape.properties.size) return values;
  const fields: Members = {};
  for (const name of Object.keys(values)) if (shape.member(name)) put(fields, name, values[name]);
  return fields;
}

/** What a form shows of its values. Both they and the state are JSON. */
export const visibleValues = (values: Members, shape: Shape, state: Members): Members =>
  visibleMembers(values, shape, state, true);

/**
 * What a form draws of an object. `values` may give a whole row, but a member that the schema does not name is drawn
 * nowhere, so it counts as shown only as far as the state has it.
 */
function visibleMembers(object: Members, shape: Shape, inState: unknown, isTop = false): Members {
  const result: Members = {};
  for (const name of Object.keys(object)) {
    const member = shape.member(name);
    if (member ? member.secret || member.takesFiles : isTop && shape.properties.size) continue;
    const stateValue = isRecord(inState) ? ownMember(inState, name) : undefined;
    const isDrawn = !shape.properties.size || shape.properties.has(name);
    const value = isDrawn ? object[name] : stateValue;
    if (value !== undefined) put(result, name, visible(value, member, stateValue));
  }
  return result;
}

function visible(value: unknown, shape: Shape | undefined, inState: unknown): unknown {
  if (!shape || typeof value !== 'object') return value;
  // A form shows a list whole, as JSON text if need be.
  if (isList(value)) return value.map((item, index) => visible(item, shape.member(index), item));
  return isDictionary(value) ? visibleMembers(value, shape, inState) : value;
}
