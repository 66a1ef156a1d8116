import type { JsonSchema } from '../../schema/schema';
import type { FormatSchemas, SchemaContext } from '../format-schemas';
import { anyOf, constant, listOf, Members, object, STRING } from '../shared/schemas/building';
import { isScalar } from '../shared/schemas/search';
import { flatName } from './data';

const VERSION = constant('1.0');
const SCALAR = { type: ['string', 'number', 'boolean', 'null'] };
const LINK = object({ rel: STRING, href: STRING }, { name: STRING, prompt: STRING });
const DATA = listOf(object({ name: STRING, value: SCALAR }, { prompt: STRING }));
const QUERY = object({ rel: STRING, name: STRING, href: STRING, data: DATA }, { prompt: STRING });

const links = (context: SchemaContext) => listOf(context.define('CollectionJson.Link', () => LINK));

export const collectionJsonSchemas: FormatSchemas = {
  name: 'CollectionJson',
  document({ name, members }, context) {
    const items = listOf(item(members?.document ?? name, context));
    const collection = object(
      {
        version: VERSION,
        href: STRING,
        links: links(context),
        items: members ? items : { ...items, minItems: 1, maxItems: 1 },
      },
      {
        queries: listOf(context.define('CollectionJson.Query', () => QUERY)),
        template: context.define('CollectionJson.Template', () => object({ data: DATA })),
      },
    );
    return object({ collection });
  },
  problem() {
    const error = object({ title: STRING, code: STRING }, { message: STRING });
    return object({ collection: object({ version: VERSION, href: STRING, items: listOf({}), error }) });
  },
};

function item(name: string, context: SchemaContext): JsonSchema {
  return context.define(`${name}.CollectionJsonItem`, () => {
    const { state, hasSelf } = context.document(name);
    const scalars = state
      .filter(({ schema }) => isScalar(schema, context.api))
      .map(({ key, schema }) => ({ name: flatName([key]), schema }));
    // Nested state has an entry for each leaf, whose name depends on the value.
    const otherName = scalars.length ? { ...STRING, not: { enum: scalars.map(({ name }) => name) } } : STRING;
    const entry = anyOf([
      ...scalars.map(({ name, schema }) => object({ name: constant(name), value: schema })),
      object({ name: otherName, value: SCALAR }),
    ]);
    return new Members()
      .add('href', STRING, hasSelf)
      .add('data', listOf(entry), true)
      .add('links', links(context), true)
      .toSchema();
  });
}
