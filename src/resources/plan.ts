import { createChecker, type Checker } from '../schema/input/checker';
import { shapeOf } from '../schema/shape/shape';
import { BINDING, type RouteBinding } from '../urls/route';
import { at, Mistake, show, within, wrongValue } from '../values/mistake';
import { FieldMap } from './field-map';
import { objectMaker, type Compute, type Member } from './object-maker';
import type { AnyRow, AnySpec, EmbedSpec, FormSpec, ViewSpec } from './spec';

export interface FormPlan {
  readonly name: string;
  readonly spec: FormSpec<AnyRow, unknown>;
  readonly target: Compute | undefined;
  readonly values: Compute | undefined;
  /** For a form that edits the resource, the state that gives its values. */
  readonly edits: StatePlan | undefined;
}

export interface StatePlan {
  readonly plan: Plan;
  readonly fields: FieldMap;
  /** Declared fields that hold related rows, whose own omissions must hold there too. */
  readonly embeddedFields: readonly { readonly key: string; readonly embed: Embed }[];
}

/** One view of a definition, with everything worked out that does not depend on the row. */
export interface View extends StatePlan {
  readonly links: Compute<Record<string, unknown>>;
  readonly embeds: readonly Embed[];
  readonly forms: readonly FormPlan[];
}

const plans = new WeakMap<object, Plan>();

export function register(definition: object, plan: Plan): void {
  plans.set(definition, plan);
}

export function planOf(definition: unknown): Plan {
  const plan = plans.get(definition as object);
  if (!plan) throw wrongValue(definition, 'a result of defineResource');
  return plan;
}

export function bindingOf(value: unknown): RouteBinding<AnyRow> | undefined {
  return typeof value === 'function' && BINDING in value
    ? (value[BINDING] as RouteBinding<AnyRow>)
    : undefined;
}

/** A constant, a route or a function, as a function of the row. `row.paid && …` may give 0 for nothing. */
function toCompute(value: unknown): Compute {
  if (typeof value !== 'function') return () => value;
  return bindingOf(value)?.fromRow ?? ((row, context) => (value as Compute)(row, context) || undefined);
}

export class Embed {
  /** The row's property that holds the related rows, unless a function gives them. */
  readonly property: string | undefined;
  /** The name under which the row is taken to have them: that property, or else the rel. */
  readonly rowName: string;
  readonly related: Compute;
  #view: View | undefined;

  constructor(
    readonly rel: string,
    private readonly spec: EmbedSpec<AnyRow, unknown>,
  ) {
    const { from = rel, resource } = spec;
    this.property = typeof from === 'string' ? from : undefined;
    this.rowName = this.property ?? rel;
    this.related = typeof from === 'string' ? (row) => row[from] : from;
    if (typeof resource !== 'function') this.#view = at(['embedded', rel], () => this.view);
  }

  /** Found at first use when the definition was given as a function, since it may not exist before. */
  get view(): View {
    if (this.#view) return this.#view;
    const { resource, view } = this.spec;
    const definition: unknown =
      typeof resource === 'function'
        ? Reflect.apply<undefined, [], unknown>(resource, undefined, [])
        : resource;
    return (this.#view = at(['resource'], () => planOf(definition)).view(view));
  }
}

export class Plan {
  readonly embeds: readonly Embed[];
  readonly main: View;
  readonly checker: Checker | undefined;
  readonly #views = new Map<string, View>();

  constructor(readonly spec: AnySpec) {
    this.embeds = Object.entries(spec.embedded ?? {}).map(([rel, embed]) => new Embed(rel, embed));
    this.main = this.#plan({});
    this.checker = spec.schema && at(['schema'], () => createChecker(spec.schema, 'the document'));
    for (const [name, view] of Object.entries(spec.views ?? {})) {
      this.#views.set(
        name,
        at(['views', name], () => this.#plan(view, this.main)),
      );
    }
  }

  view(name: string | undefined): View {
    const view = name === undefined ? this.main : this.#views.get(name);
    if (view) return view;
    const known = this.#views.size ? `Use ${[...this.#views.keys()].join(', ')}.` : 'It has no views.';
    throw within(
      new Mistake(`is ${show(name)}, which ${this.spec.type ?? 'the definition'} lacks. ${known}`),
      'view',
    );
  }

  #plan(view: ViewSpec<AnyRow, unknown>, main?: View): View {
    const { spec } = this;
    const omitted = [...(spec.omit ?? []), ...(view.omit ?? [])];
    const keeps = (names: readonly string[] | undefined, name: string) => !names || names.includes(name);
    const links = Object.entries(spec.links ?? {}).filter(
      ([rel]) => rel === 'self' || keeps(view.links, rel),
    );
    const state = this.#planState(view.fields ?? spec.fields, omitted, main);
    return {
      ...state,
      links: objectMaker(links.map(([rel, link]): Member => [rel, toCompute(link)])),
      embeds: this.embeds.filter(
        ({ rel, rowName }) => keeps(view.embedded, rel) && !omitted.includes(rowName),
      ),
      forms: this.#planForms(view.forms, state, main),
    };
  }

  #planState(given: AnySpec['fields'], omitted: readonly string[], main?: View): StatePlan {
    const embedded = this.embeds.map(({ rowName }) => rowName);
    const fields = at(
      ['fields'],
      () => new FieldMap(given, this.spec.case, omitted, embedded, main?.fields.declared),
    );
    const embeddedFields = this.embeds.flatMap((embed) =>
      (fields.declared ?? [])
        .filter(({ source }) => source === embed.rowName)
        .map(({ key }) => ({ key, embed })),
    );
    return { plan: this, fields, embeddedFields };
  }

  #planForms(listed: readonly string[] | undefined, state: StatePlan, main?: View): FormPlan[] {
    return Object.entries(this.spec.forms ?? {}).flatMap(([name, form]) => {
      const edited = editedNames(form);
      // Without its value, a field would show its default, and a submission would reset it.
      const lacksValues = edited.some((one) => main?.fields.shows(one) && !state.fields.shows(one));
      if (listed ? !listed.includes(name) : lacksValues) return [];
      const source = lacksValues ? this.#planState(this.spec.fields, state.fields.omitted, main) : state;
      return {
        name,
        spec: form,
        target: form.target === undefined ? undefined : toCompute(form.target),
        values: form.values && toCompute(form.values),
        edits: edited.length ? source : undefined,
      };
    });
  }
}

/** The fields that a form prefills from the resource's state. */
function editedNames({ method, schema, values }: FormPlan['spec']): string[] {
  if (!schema || values || !/^(?:PUT|PATCH)$/i.test(method)) return [];
  return [...shapeOf(schema).properties].flatMap(([name, { secret }]) => (secret ? [] : [name]));
}
