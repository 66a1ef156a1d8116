import { markConstant } from '../model/constant-text';
import type { Version, VersionInput } from '../model/representation';
import { createChecker, type Checker } from '../schema/input/checker';
import { bindingOf } from '../urls/route-binding';
import { at, Mistake, show, within, wrongValue } from '../values/mistake';
import { addressOf, type Address } from './address';
import { FieldMap } from './field-map';
import { editedNames, planForm, type FormPlan } from './form-plan';
import { objectMaker, type Member } from './object-maker';
import { toPaging, type Paging } from './paging/options';
import { toCompute, withRow, type Compute } from './rows';
import type { AnyFormSpec, AnyRow, AnySpec, EmbedSpec, ViewSpec } from './spec';
import { phrase } from '../words/phrase';

export interface ViewForm extends FormPlan {
  /** For a form that edits the resource, the state that gives its values. */
  readonly edits: StatePlan | undefined;
}

export interface CollectionPlan {
  readonly spec: NonNullable<AnySpec['collection']>;
  readonly address: Address;
  /** The view of the members. */
  readonly view: View;
  readonly paging: Paging;
  readonly forms: readonly FormPlan[];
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
  readonly forms: readonly ViewForm[];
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

/** The plan of a definition, or of the one that a function gives. */
export function referredPlan(reference: unknown): Plan {
  return planOf(typeof reference === 'function' ? (reference as () => unknown)() : reference);
}

export class Embed {
  /** The row's property that holds the related rows, unless a function gives them. */
  readonly property: string | undefined;
  /** The name under which the row is taken to have them: that property, or else the rel. */
  readonly rowName: string;
  readonly related: Compute;
  readonly many: boolean | undefined;
  #view: View | undefined;

  constructor(
    readonly rel: string,
    private readonly spec: EmbedSpec<AnyRow, unknown>,
  ) {
    const { from = rel, resource, many } = spec;
    this.many = many;
    this.property = typeof from === 'string' ? from : undefined;
    this.rowName = this.property ?? rel;
    this.related = typeof from === 'string' ? (row) => row[from] : withRow(from);
    if (typeof resource !== 'function') this.#view = at(['embedded', rel], () => this.view);
  }

  /** Found at first use when the definition was given as a function, since it may not exist before. */
  get view(): View {
    if (this.#view) return this.#view;
    const { resource, view } = this.spec;
    return (this.#view = at(['resource'], () => referredPlan(resource)).view(view));
  }
}

export class Plan {
  readonly embeds: readonly Embed[];
  readonly forms: readonly FormPlan[];
  readonly main: View;
  readonly collection: CollectionPlan | undefined;
  readonly title: Compute<string | undefined> | undefined;
  readonly version: Compute<Version> | undefined;
  readonly lockVersion: Compute<VersionInput> | undefined;
  readonly checker: Checker | undefined;
  readonly #views = new Map<string, View>();

  constructor(readonly spec: AnySpec) {
    this.embeds = Object.entries(spec.embedded ?? {}).map(([rel, embed]) => new Embed(rel, embed));
    const { title, version, lockVersion, collection } = spec;
    this.title = typeof title === 'string' ? () => title : title && withRow(title);
    this.version = version && withRow(version);
    this.lockVersion = lockVersion && withRow(lockVersion);
    Object.values(spec.links ?? {}).forEach(markConstant);
    this.forms = planForms(spec.forms);
    this.main = this.#plan({});
    this.checker = spec.schema && at(['schema'], () => createChecker(spec.schema, phrase('the document')));
    for (const [name, view] of Object.entries(spec.views ?? {})) {
      this.#views.set(
        name,
        at(['views', name], () => this.#plan(view, this.main)),
      );
    }
    this.collection = collection && at(['collection'], () => this.#planCollection(collection));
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
      links: objectMaker(links.map(([rel, link]): Member => [rel, toCompute(link), bindingOf(link)])),
      embeds: this.embeds.filter(
        ({ rel, rowName }) => keeps(view.embedded, rel) && !omitted.includes(rowName),
      ),
      forms: this.#planForms(view.forms, state, main),
    };
  }

  #planCollection(spec: CollectionPlan['spec']): CollectionPlan {
    const address = addressOf(spec.href);
    if (!address) throw within(wrongValue(spec.href, 'a path or a route'), 'href');
    return {
      spec,
      address,
      view: this.view(spec.view),
      paging: at(['paging'], () => toPaging(spec.paging ?? { by: 'page' })),
      forms: planForms(spec.forms),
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

  #planForms(listed: readonly string[] | undefined, state: StatePlan, main?: View): ViewForm[] {
    return this.forms.flatMap((form) => {
      const edited = editedNames(form.spec);
      // Without its value, a field would show its default, and a submission would reset it.
      const lacksValues = edited.some((one) => main?.fields.shows(one) && !state.fields.shows(one));
      if (listed ? !listed.includes(form.name) : lacksValues) return [];
      const source = lacksValues ? this.#planState(this.spec.fields, state.fields.omitted, main) : state;
      return { ...form, edits: edited.length ? source : undefined };
    });
  }
}

function planForms(forms: Readonly<Record<string, AnyFormSpec>> = {}): FormPlan[] {
  return Object.entries(forms).map(([name, form]) => planForm(name, form));
}
