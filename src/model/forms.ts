import { fieldsOf, hasFileField, NO_FIELDS, type Field, type Fields } from '../schema/fields/fields';
import { NarrowedSchema } from '../schema/fields/narrowed';
import { prefill } from '../schema/fields/prefill';
import { fieldsIn } from '../schema/fields/translated';
import { checkIsSchema, type Schema } from '../schema/schema';
import { shapeOf, type Shape } from '../schema/shape/shape';
import type { Hrefs } from '../urls/hrefs';
import { queryPairs, splitUrl } from '../urls/query';
import { asQueryTemplate } from '../urls/template';
import { isDictionary, type Json, type JsonObject } from '../values/json';
import { memoByObject, memoByText } from '../values/memo';
import { UsageError, unknownKey, within, wrongValue } from '../values/usage-error';
import { UNTRANSLATED } from '../words/phrase';
import { withChoices } from './choices';
import { toLink } from './links';
import { isAbsent } from './representation';
import { FORM_ENCODED, isQueryMethod, MULTIPART, type Link, type ResourceForm } from './resource';
import type { StateConverter } from './state';

const KEYS = ['method', 'target', 'title', 'contentType', 'schema', 'values', 'choices'];

/** All that a form takes from its schema, found with one look-up. */
const analysisOf = memoByObject((given: Schema) => {
  const isNarrowed = given instanceof NarrowedSchema;
  const schema = isNarrowed ? given.whole : given;
  const declared = fieldsOf(schema);
  return {
    declared: isNarrowed ? given.fields : declared,
    shape: shapeOf(schema),
    bodyType: hasFileField(declared.fields) ? MULTIPART : 'application/json',
  };
});
const NO_SCHEMA = { declared: NO_FIELDS, shape: undefined, bodyType: 'application/json' };

/** The type of the body that a form is submitted with. */
export function bodyTypeOf(form: { contentType?: string | undefined; schema?: Schema | undefined }): string {
  return form.contentType ?? (form.schema ? analysisOf(form.schema) : NO_SCHEMA).bodyType;
}

class DrawnForm implements ResourceForm {
  readonly fields: readonly Field[];
  readonly flatFields: readonly Field[];
  // These are `#private`, because the values may hold secrets that no formatter should be able to reach.
  readonly #shape: Shape | undefined;
  readonly #values: JsonObject | undefined;

  constructor(
    readonly name: string,
    readonly method: string,
    readonly target: string,
    readonly title: string | undefined,
    readonly contentType: string,
    { fields, flatFields }: Fields,
    shape?: Shape,
    values?: JsonObject,
  ) {
    this.fields = fields;
    this.flatFields = flatFields;
    this.#shape = shape;
    this.#values = values;
  }

  prefill(field: Field): Json | undefined {
    return prefill(this.#shape, this.#values, field);
  }
}

/**
 * Refuses a name made of digits. JavaScript would move it to the front of the forms, and HAL-FORMS takes the first as
 * the default.
 */
export const checkFormName = memoByText((name) => {
  if (/^\d*$/.test(name)) throw new UsageError('is not a valid form name. Use a word, such as "pay".');
  return true;
});

const upperCaseMethod = memoByText((method) => (/^[a-z-]+$/i.test(method) ? method.toUpperCase() : ''));

export function toMethod(method: unknown): string {
  const upperCase = typeof method === 'string' && upperCaseMethod(method);
  if (!upperCase) throw wrongValue(method, 'an HTTP method, such as "POST"');
  return upperCase;
}

/** What a form takes from the resource that has it. */
export interface FormOwner {
  readonly self: string | undefined;
  readonly isCollection: boolean;
  /** The state as it was given, which is often a form's values too, and as it was converted. */
  readonly givenState: unknown;
  readonly state: JsonObject;
}

export function resolveForm(
  name: string,
  given: unknown,
  owner: FormOwner,
  hrefs: Hrefs,
  states: StateConverter,
  translate = UNTRANSLATED,
): ResourceForm {
  checkFormName(name);
  if (!isDictionary(given)) throw wrongValue(given, 'a form, such as { method: "POST" }');
  for (const key in given) if (!KEYS.includes(key)) throw unknownKey(key, KEYS);
  let member = 'method';
  try {
    const method = toMethod(given.method);
    member = 'target';
    const target = given.target === undefined ? defaultTarget(method, owner) : toTarget(given.target, hrefs);
    member = 'title';
    const text = optionalText(given.title);
    const title = text && translate(text);
    member = 'contentType';
    const isQuery = isQueryMethod(method);
    const givenType = optionalText(given.contentType);
    member = 'values';
    const converted = toValues(given.values, owner, states);
    const edits = method === 'PUT' || method === 'PATCH';
    const values = edits && states.hasReplacer ? withBlanks(converted, given.values) : converted;
    member = 'schema';
    const { declared, shape, bodyType } =
      given.schema === undefined ? NO_SCHEMA : analysisOf(checkIsSchema(given.schema));
    const contentType = givenType ?? (isQuery ? FORM_ENCODED : bodyType);
    member = 'choices';
    const labelled = fieldsIn(declared, translate);
    const drawn = isAbsent(given.choices)
      ? labelled
      : withChoices(labelled, given.choices, hrefs, (field) => prefill(shape, values, field), translate);
    const fields = isQuery && given.target !== undefined ? withFixedParameters(drawn, target) : drawn;
    return new DrawnForm(name, method, target, title, contentType, fields, shape, values);
  } catch (error) {
    throw within(error, member);
  }
}

export function optionalText(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  if (value === undefined || value === null) return undefined;
  throw wrongValue(value, 'a string');
}

/** Puts null where `json replacer` has hidden a value. The control would otherwise show a default, and store that. */
function withBlanks(converted: JsonObject | undefined, given: unknown): JsonObject | undefined {
  if (!converted || !isDictionary(given)) return converted;
  const names = Object.keys(given).filter((name) => given[name] !== undefined);
  return { ...Object.fromEntries(names.map((name) => [name, null])), ...converted };
}

function toValues(given: unknown, owner: FormOwner, states: StateConverter): JsonObject | undefined {
  if (given === undefined) return undefined;
  return given === owner.givenState && given !== null ? owner.state : states.convert(given);
}

/**
 * A form's target defaults to `self`. A POST to a page adds to the whole collection, so its query is dropped. Other
 * methods keep the query, since they may act on just the rows that it selects.
 */
function defaultTarget(method: string, { self, isCollection }: FormOwner): string {
  if (self === undefined) {
    throw new UsageError('is missing, and there is no self link to use. Give one of them.');
  }
  return isCollection && method === 'POST' ? splitUrl(self).path : self;
}

function toTarget(given: unknown, hrefs: Hrefs): string {
  const link = toLink(given, hrefs, false);
  if (link.templated) {
    throw new UsageError('is a template. Give a plain URL, and put the parameters in schema.');
  }
  return link.href;
}

/** Clients replace the query of a GET form's target, so its parameters must travel as hidden fields. */
function withFixedParameters(declared: Fields, target: string): Fields {
  const fixed = new Map<string, string[]>();
  for (const [name, value] of queryPairs(target)) {
    if (!fixed.get(name)?.push(value)) fixed.set(name, [value]);
  }
  const hidden = [...fixed]
    .filter(([name]) => name && !declared.flatFields.some((field) => field.name === name))
    .map(([name, values]): Field => {
      const field = { name, path: [name], hidden: true };
      return values.length > 1
        ? { ...field, type: 'array', default: values }
        : { ...field, type: 'string', default: values[0] };
    });
  return hidden.length
    ? { fields: [...hidden, ...declared.fields], flatFields: [...hidden, ...declared.flatFields] }
    : declared;
}

/** The GET form that does what a templated link does, for formats that have no templates. */
export function queryFormOf(rel: string, link: Link): ResourceForm | undefined {
  const template = asQueryTemplate(link.href);
  if (!template) return undefined;
  const fields = template.names.map((name): Field => ({ name, path: [name], type: 'string' }));
  const all = withFixedParameters({ fields, flatFields: fields }, template.href);
  return new DrawnForm(rel, 'GET', splitUrl(template.href).path, link.attributes?.title, FORM_ENCODED, all);
}
