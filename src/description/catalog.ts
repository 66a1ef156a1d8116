import { operationsOf } from '../resources/operations';
import { planOf, type Plan, type View } from '../resources/plan';
import { Names, pascalCase } from '../schema/components/names';
import { at, Mistake } from '../values/mistake';

/** A definition, with the names that the description gives to it and its parts. */
export interface Entry {
  readonly plan: Plan;
  readonly name: string;
  readonly collectionName: string;
}

/** The definitions of an API: those that were given, and those that they embed or return. */
export class Catalog {
  readonly entries: readonly Entry[];
  readonly #viewNames = new Map<View, string>();

  /** Throws a `Mistake` for what is not a definition, or has no type. */
  constructor(definitions: readonly unknown[]) {
    const hints = new Map(
      definitions.map((definition, index) => at(['resources', index], () => withType(planOf(definition)))),
    );
    // A map is iterated as it grows, so this reaches the embeds of embeds.
    for (const [plan, hint] of hints) {
      for (const [other, name] of at([hint], () => neighboursOf(plan))) {
        if (!hints.has(other)) hints.set(other, other.spec.type ?? pascalCase(hint) + pascalCase(name));
      }
    }
    // Types come first, so that the view `line` of Order does not take the name of the type OrderLine.
    const names = new Names();
    const named = [...hints].map(([plan, hint]) => ({ plan, name: names.claim(pascalCase(hint) || 'Type') }));
    this.entries = named.map(({ plan, name }) => {
      this.#viewNames.set(plan.main, name);
      for (const view of Object.keys(plan.spec.views ?? {})) {
        this.#viewNames.set(plan.view(view), names.claim(name + pascalCase(view)));
      }
      const wanted = pascalCase(plan.spec.collection?.type ?? '') || `${name}Collection`;
      return { plan, name, collectionName: plan.collection ? names.claim(wanted) : wanted };
    });
  }

  nameOf(view: View): string {
    return this.#viewNames.get(view) ?? '';
  }
}

function withType(plan: Plan): [Plan, string] {
  if (plan.spec.type === undefined) throw new Mistake('has no type. Give the definition one to document it.');
  return [plan, plan.spec.type];
}

/** Each with the rel or the form that leads to it. */
function neighboursOf(plan: Plan): [Plan, string][] {
  return [
    ...plan.embeds.map((embed): [Plan, string] => [
      at(['embedded', embed.rel], () => embed.view.plan),
      embed.rel,
    ]),
    ...operationsOf(plan).flatMap(({ returns, form }): [Plan, string][] =>
      returns && form ? [[returns, form.name]] : [],
    ),
  ];
}

export const typeOf = ({ plan, name }: Entry): string => plan.spec.type ?? name;

export const collectionTypeOf = (entry: Entry): string =>
  entry.plan.spec.collection?.type ?? `${typeOf(entry)}Collection`;

/** The rel by which a client finds the collection. */
export function collectionRelOf({ plan: { collection } }: Entry): string {
  const path = collection?.address.template.replace(/\{[^}]*\}/g, '').replace(/[?#].*/s, '');
  return collection?.spec.rel ?? path?.split('/').findLast(Boolean) ?? 'collection';
}
