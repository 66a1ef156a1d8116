import type { ParameterDescription } from '../model/api-operations';
import { isQueryMethod } from '../model/resource';
import type { Variable } from '../query/parameter';
import { ANY_CALLER, queryOf } from '../query/query';
import type { Operation } from '../resources/operations';
import type { CompiledDefinition } from '../resources/compiled-definition';
import type { Components } from '../schema/components/components';
import { fieldsOf, type Field } from '../schema/fields/fields';
import { fieldsIn } from '../schema/fields/translated';
import { headOf } from '../schema/input/spelling';
import type { JsonSchema, Schema } from '../schema/schema';
import { jsonSchemaOf } from '../schema/shape/json-schema';
import { memoByText } from '../values/memo';
import { phrase, type Phrase, type Translate } from '../words/phrase';
import { formFields } from './forms';
import type { PathVariable, PlainPath } from './paths';
import { copyProperty } from './properties';

/** What a request can say outside its body. */
export class Parameters {
  constructor(
    private readonly components: Components,
    private readonly translate: Translate,
    private readonly languages: readonly string[],
  ) {}

  of(
    definition: CompiledDefinition,
    operation: Operation,
    path: PlainPath | undefined,
    owner: string,
  ): ParameterDescription[] {
    const { method, form, isConditional } = operation;
    const inQuery = isQueryMethod(method) ? form?.spec.schema : undefined;
    const variables = queryOf(definition, operation).describe(ANY_CALLER);
    const all = [
      ...(path?.variables ?? []).map((variable) => this.#variable(variable, definition.spec.params, owner)),
      ...(inQuery
        ? formFields(inQuery, form?.spec.choices, this.translate).fields.map((field) =>
            this.#declared('query', field, inQuery, owner),
          )
        : []),
      ...variables.flatMap((variable) => this.#ownQuery(variable, variables, definition, owner)),
      ...(path?.query ?? []).map(([name, value]) => fixed(name, value)),
      ...variables.flatMap((variable) =>
        'schema' in variable
          ? plain('query', variable.name, variable.schema, { description: this.#say(variable.description) })
          : [],
      ),
      ...(isConditional ? [this.#ifMatch(form?.spec.requireVersion === true)] : []),
      ...(method === 'GET' ? [this.#ifNoneMatch()] : []),
      ...(this.languages.length > 1 ? [this.#acceptLanguage()] : []),
    ];
    // A search that declares `limit` itself has said what it means.
    return all.filter((one) => one === all.find((other) => isSameParameter(one, other)));
  }

  #variable(
    { name, isWildcard }: PathVariable,
    params: Schema | undefined,
    owner: string,
  ): ParameterDescription {
    const field =
      params && !isWildcard
        ? fieldsIn(fieldsOf(params), this.translate).fields.find((one) => one.name === name)
        : undefined;
    if (params && field) return this.#declared('path', { ...field, required: true }, params, owner);
    const description = isWildcard ? this.#say(phrase('One or more segments of the path')) : undefined;
    return plain('path', name, { type: 'string' }, { required: true, description });
  }

  #declared(place: 'path' | 'query', field: Field, schema: Schema, owner: string): ParameterDescription {
    const origin = { root: jsonSchemaOf(schema), use: 'Input' } as const;
    return { in: place, field, schema: copyProperty(this.components, origin, field.name, owner) };
  }

  /** A field of the collection's own `query`. Where that is the limit or the page, paging decides what is served. */
  #ownQuery(
    variable: Variable,
    all: readonly Variable[],
    { collection }: CompiledDefinition,
    owner: string,
  ): ParameterDescription[] {
    if (!('declaredIn' in variable)) return [];
    const { name, declaredIn } = variable;
    const choices = Object.entries(collection?.spec.choices ?? {}).filter(
      ([one]) => headOf(one) === headOf(name),
    );
    const { fields } = formFields(declaredIn, Object.fromEntries(choices), this.translate);
    const served = all.find((other) => other.name === name && other !== variable);
    return fields
      .filter((field) => field.name === name)
      .map((field) => this.#declared('query', field, declaredIn, owner))
      .map((declared) => (served && 'schema' in served ? asServed(declared, served.schema) : declared));
  }

  #ifMatch(required: boolean): ParameterDescription {
    const description = this.#say(phrase('The ETag of the version that the change is meant for'));
    return plain('header', 'If-Match', { type: 'string' }, { required, description });
  }

  #ifNoneMatch(): ParameterDescription {
    const description = this.#say(phrase('The ETag of a copy that the client has'));
    return plain('header', 'If-None-Match', { type: 'string' }, { description });
  }

  /** Not an enum, since a header may list several, with weights. */
  #acceptLanguage(): ParameterDescription {
    const words = phrase('The language of labels and messages: {languages}', {
      languages: this.languages.join(', '),
    });
    return plain('header', 'Accept-Language', { type: 'string' }, { description: this.#say(words) });
  }

  #say(words: Phrase): string {
    return words.in(this.translate);
  }
}

export const isSameParameter = (one: ParameterDescription, other: ParameterDescription): boolean =>
  one.in === other.in && one.field.name === other.field.name;

/** A declared number, with the default that is served and no maximum above the one that is served. */
function asServed(declared: ParameterDescription, served: JsonSchema): ParameterDescription {
  const { field, schema } = declared;
  if (typeof served.default !== 'number' || (field.type !== 'integer' && field.type !== 'number')) {
    return declared;
  }
  const { maximum } = served;
  const isLowered = typeof maximum === 'number' && field.max !== undefined && field.max > maximum;
  const byDefault = field.default !== undefined && { default: served.default };
  return {
    ...declared,
    field: { ...field, ...byDefault, ...(isLowered && { max: maximum }) },
    schema: { ...schema, ...byDefault, ...(isLowered && { maximum }) },
  };
}

function fixed(name: string, value: string | undefined): ParameterDescription {
  if (value === undefined) return plain('query', name, { type: 'string' }, {});
  return plain('query', name, { type: 'string', enum: [value] }, { required: true });
}

/** A parameter of our own. Its field is drawn from its schema, as a form's is. */
export function plain(
  place: ParameterDescription['in'],
  name: string,
  schema: JsonSchema,
  facts: Pick<Field, 'required' | 'description'>,
): ParameterDescription {
  const [field] = drawn(JSON.stringify(schema));
  return { in: place, schema, field: { type: 'any', ...field, name, path: [name], ...facts } };
}

const drawn = memoByText((text) => fieldsOf({ properties: { value: JSON.parse(text) as unknown } }).fields);
