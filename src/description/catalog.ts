import { operationsOf } from '../resources/operations';
import { compiledOf, type CompiledDefinition, type View } from '../resources/compiled-definition';
import { Names, pascalCase } from '../schema/components/names';
import { at, UsageError } from '../values/usage-error';

/** A definition, with the names that the description gives to it and its parts. */
export interface Entry {
  readonly definition: CompiledDefinition;
  readonly name: string;
  readonly collectionName: string;
}

/** The definitions of an API: those that were given, and those that they embed or return. */
export class Catalog {
  readonly entries: readonly Entry[];
  readonly #viewNames = new Map<View, string>();

  /** Throws a `UsageError` for what is not a definition, or has no type. */
  constructor(definitions: readonly unknown[]) {
    const hints = new Map(
      definitions.map((given, index) => at(['resources', index], () => withType(compiledOf(given)))),
    );
    // A map is iterated as it grows, so this reaches the embeds of embeds.
    for (const [definition, hint] of hints) {
      for (const [other, name] of at([hint], () => referredDefinitionsOf(definition))) {
        if (!hints.has(other)) hints.set(other, other.spec.type ?? pascalCase(hint) + pascalCase(name));
      }
    }
    // Types are named before views, so that the view `line` of Order cannot take the name of the type OrderLine.
    const names = new Names();
    const named = [...hints].map(([definition, hint]) => ({
      definition,
      name: names.claim(pascalCase(hint) || 'Type'),
    }));
    this.entries = named.map(({ definition, name }) => {
      this.#viewNames.set(definition.main, name);
      for (const view of Object.keys(definition.spec.views ?? {})) {
        this.#viewNames.set(definition.view(view), names.claim(name + pascalCase(view)));
      }
      const wanted = pascalCase(definition.spec.collection?.type ?? '') || `${name}Collection`;
      return { definition, name, collectionName: definition.collection ? names.claim(wanted) : wanted };
    });
  }

  nameOf(view: View): string {
    return this.#viewNames.get(view) ?? '';
  }
}

function withType(definition: CompiledDefinition): [CompiledDefinition, string] {
  if (definition.spec.type === undefined) {
    throw new UsageError('has no type. Give the definition one to document it.');
  }
  return [definition, definition.spec.type];
}

/** The definitions that this one embeds or returns, each with the name of the rel or form that leads to it. */
function referredDefinitionsOf(definition: CompiledDefinition): [CompiledDefinition, string][] {
  return [
    ...definition.embeds.map((embed): [CompiledDefinition, string] => [
      at(['embedded', embed.rel], () => embed.view.definition),
      embed.rel,
    ]),
    ...operationsOf(definition).flatMap(({ returns, form }): [CompiledDefinition, string][] =>
      returns && form ? [[returns, form.name]] : [],
    ),
  ];
}

export const typeOf = ({ definition, name }: Entry): string => definition.spec.type ?? name;

export const collectionTypeOf = (entry: Entry): string =>
  entry.definition.spec.collection?.type ?? `${typeOf(entry)}Collection`;

/** The rel by which a client finds the collection. */
export function collectionRelOf({ definition: { collection } }: Entry): string {
  const path = collection?.address.template.replace(/\{[^}]*\}/g, '').replace(/[?#].*/s, '');
  return collection?.spec.rel ?? path?.split('/').findLast(Boolean) ?? 'collection';
}
