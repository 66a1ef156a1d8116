import type { DocumentDescription, RelationDescription } from '../../model/api-documents';
import type { JsonSchema } from '../../schema/schema';
import type { FormatSchemas, SchemaContext } from '../format-schemas';
import {
  anyOf,
  BOOLEAN,
  COUNT,
  listOf,
  Members,
  NUMBER,
  object,
  oneOrList,
  STRING,
  titled,
} from '../shared/schemas/building';
import {
  isAlwaysLinked,
  isListOfTargets,
  lacksOrigin,
  possibleNames,
  type Presence,
} from '../shared/schemas/controls';
import { REGISTERED, reservedIn } from './state';
import { escapeSchema } from './state-schemas';

/** A link allows no other members. An embed is a link too, so an invalid embed would otherwise pass as a valid link. */
const LINK = {
  ...object({ href: STRING }, { rel: listOf(STRING), title: STRING, produces: listOf(STRING) }),
  additionalProperties: false,
};

function field(context: SchemaContext): JsonSchema {
  return context.define('Ion.Field', () => {
    const fields = object({ value: listOf(field(context)) });
    return object(
      { name: STRING, type: STRING },
      {
        label: STRING,
        desc: STRING,
        value: {},
        required: BOOLEAN,
        secret: BOOLEAN,
        mutable: BOOLEAN,
        visible: BOOLEAN,
        min: NUMBER,
        max: NUMBER,
        minlength: COUNT,
        maxlength: COUNT,
        pattern: STRING,
        minsize: COUNT,
        maxsize: COUNT,
        etype: STRING,
        eform: fields,
        form: fields,
        options: object({}, { href: STRING, value: listOf(object({ value: {} }, { label: STRING })) }),
      },
    );
  });
}

const link = (context: SchemaContext) => context.define('Ion.Link', () => LINK);
const form = (context: SchemaContext) =>
  context.define('Ion.Form', () =>
    object(
      { href: STRING, method: STRING },
      { title: STRING, rel: listOf(STRING), accepts: listOf(STRING), value: listOf(field(context)) },
    ),
  );

export const ionSchemas: FormatSchemas = {
  name: 'Ion',
  document: (document, context) => ionObject(document, context, true, false),
  pathOf: (key) => [reservedIn(false, false).escape(key)],
};

/** The schema of an embedded resource. One that has an href is an Ion link, so more of its state's keys are escaped. */
function embed(name: string, context: SchemaContext): JsonSchema {
  return context.define(`${name}.IonEmbed`, () => {
    const document = context.document(name);
    const asLink = ionObject(document, context, false, true);
    if (document.hasSelf) return asLink;
    return anyOf([asLink, { ...ionObject(document, context, false, false), not: object({ href: STRING }) }]);
  });
}

interface Control {
  readonly schema: JsonSchema;
  readonly required: boolean;
}

function ionObject(
  document: DocumentDescription,
  context: SchemaContext,
  isRoot: boolean,
  isLink: boolean,
): JsonSchema {
  const { state, isOpen, hasSelf, relations, forms, members } = document;
  const { escape } = reservedIn(isLink, members !== undefined);
  const all = new Members();
  if (isLink) all.add('href', STRING, true).add('rel', listOf(STRING));

  // Where the state's keys are not declared, one of them may take a control's name, so no control has a known key.
  const wanted: [string, Control][] =
    isRoot && !isOpen ? [['self', { schema: link(context), required: hasSelf }]] : [];
  for (const relation of isOpen ? [] : relations) {
    const schema = titled(targets(relation, context), relation.title);
    const required = isAlwaysLinked(relation) && relation.link?.templated === false;
    if (lacksOrigin(relation)) all.addEnding(relation.expandedRel, schema);
    else wanted.push([relation.expandedRel, { schema, required }]);
  }
  for (const { name, title } of isOpen ? [] : forms) {
    wanted.push([name, { schema: titled(form(context), title), required: false }]);
  }

  const keys = new Map(
    state.map(({ key, schema, required }) => [
      escape(key),
      { schemas: [escapeSchema(schema, context)], required },
    ]),
  );
  const presenceOf = (name: string): Presence =>
    REGISTERED.has(name) || keys.get(name)?.required ? 'always' : keys.has(name) ? 'sometimes' : 'never';
  for (const [{ schema, required }, names] of possibleNames(wanted, presenceOf, (name) => `_${name}`)) {
    for (const name of names) {
      const schemas = [...(keys.get(name)?.schemas ?? []), schema];
      keys.set(name, { schemas, required: required && names.length === 1 });
    }
  }
  for (const [name, { schemas, required }] of keys) all.add(name, anyOf(schemas), required);
  if (members) all.add('value', listOf(embed(members.document, context)), true);
  if (!isRoot || !isOpen || !hasSelf) return all.toSchema(document);
  return {
    ...all.toSchema(document),
    anyOf: ['self', '_self'].map((name) => object({ [name]: link(context) })),
  };
}

function targets(relation: RelationDescription, context: SchemaContext): JsonSchema {
  const { link: linked, embed: embedded } = relation;
  const resource = embedded && embed(embedded.document, context);
  const target = anyOf([
    ...(linked && linked.templated !== true ? [link(context)] : []),
    ...(linked && linked.templated !== false ? [form(context)] : []),
    ...(resource ? [resource] : []),
  ]);
  const mayBeWrapped = embedded && resource && !context.document(embedded.document).hasSelf;
  const one = mayBeWrapped ? anyOf([target, object({ value: resource })]) : target;
  return oneOrList(isListOfTargets(relation), one, object({ value: listOf(target) }));
}
