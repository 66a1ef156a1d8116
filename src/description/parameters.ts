import type { ParameterDescription } from '../model/api-operations';
import { isQueryMethod } from '../model/resource';
import type { Operation } from '../resources/operations';
import type { Paging } from '../resources/paging/options';
import type { CompiledDefinition } from '../resources/compiled-definition';
import type { Components } from '../schema/components/components';
import { fieldsOf, type Field } from '../schema/fields/fields';
import { fieldsIn } from '../schema/fields/translated';
import type { JsonSchema, Schema } from '../schema/schema';
import { jsonSchemaOf } from '../schema/shape/json-schema';
import { memoByText } from '../values/memo';
import { phrase, type Phrase, type Translate } from '../words/phrase';
import { formFields } from './forms';
import type { PathVariable, PlainPath } from './paths';
import { copyProperty } from './properties';

const POSITIONS = {
  page: phrase('The number of the page'),
  offset: phrase('How many members to skip'),
  cursor: phrase('Where to go on, as the link to the next or the previous page has it'),
};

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
    const { kind, method, form, isConditional } = operation;
    const collection = kind === 'list' ? definition.collection : undefined;
    const search = isQueryMethod(method) ? (form?.spec.schema ?? collection?.spec.query) : undefined;
    const embeds = form ? [] : (collection?.view ?? definition.main).embeds.map(({ rel }) => rel);
    const all = [
      ...(path?.variables ?? []).map((variable) => this.#variable(variable, definition.spec.params, owner)),
      ...(search
        ? formFields(search, (form ?? collection)?.spec.choices, this.translate).fields.map((field) =>
            this.#declared('query', field, search, owner),
          )
        : []),
      ...(path?.query ?? []).map(([name, value]) => fixed(name, value)),
      ...(collection ? this.#paging(collection.paging) : []),
      ...(embeds.length ? [this.#embed(embeds)] : []),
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

  #paging({ by, positionParam, start, limitParam, defaultLimit, maxLimit }: Paging): ParameterDescription[] {
    const position =
      by === 'cursor' ? { type: 'string' } : { type: 'integer', minimum: start, default: start };
    const limit = { type: 'integer', minimum: 1, maximum: maxLimit, default: defaultLimit };
    return [
      plain('query', positionParam, position, { description: this.#say(POSITIONS[by]) }),
      plain('query', limitParam, limit, {
        description: this.#say(phrase('The most members that a page may have')),
      }),
    ];
  }

  #embed(rels: readonly string[]): ParameterDescription {
    const description = this.#say(phrase('The rels whose resources are to be included'));
    return plain('query', 'embed', { type: 'array', items: { type: 'string', enum: rels } }, { description });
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
