import { markConstant } from '../model/constant-text';
import type { LabelSource } from '../model/labels';
import type { Version, VersionInput } from '../model/representation';
import { createChecker, type Checker } from '../schema/input/checker';
import { bindingOf } from '../urls/route-binding';
import { at, UsageError, show, within, wrongValue } from '../values/usage-error';
import { compileAccess, withProtectedTarget, type Access } from './access';
import { addressOf, type Address } from './address';
import { dayKeysOf } from './days';
import { FieldMap } from './field-map';
import { compileForm, defaultedPaths, editedNames, type CompiledForm } from './compiled-form';
import { viewLabels } from './labels';
import { objectMaker, type Member } from './object-maker';
import { toPaging, type Paging } from './paging/options';
import { withRelationChoices, type KeyRelation } from './relation-choices';
import { toCompute, withRow, type Compute } from './rows';
import { secretsOf } from './secrets';
import { holdsList, StoredRelation, type Routes } from './stored-relation';
import type { AnyFormSpec, AnyRow, AnySpec, EmbedSpec, ViewSpec } from './spec';
import { phrase } from '../words/phrase';

export interface ViewForm extends CompiledForm {
  /** For a form that edits the resource, the state that gives its values. */
  readonly edits: CompiledState | undefined;
  /** For a form that edits, the paths of the fields that have a default, which it must not show. */
  readonly defaulted: readonly (readonly string[])[];
}

export interface CompiledCollection {
  readonly spec: NonNullable<AnySpec['collection']>;
  readonly address: Address;
  /** The view of the members. */
  readonly view: View;
  readonly paging: Paging;
  readonly forms: readonly CompiledForm[];
}

export interface CompiledState {
  readonly definition: CompiledDefinition;
  readonly fields: FieldMap;
  /** The declared fields that hold related rows. What the related definition omits is removed from those too. */
  readonly embeddedFields: readonly { readonly key: string; readonly embed: Embed }[];
  /** The keys whose Dates are sent as days, such as `2030-01-31`. */
  readonly dayKeys: readonly string[];
}

/** One view of a definition, with everything worked out that does not depend on the row. */
export interface View extends CompiledState {
  readonly links: Compute<Record<string, unknown>>;
  readonly embeds: readonly Embed[];
  readonly forms: readonly ViewForm[];
  readonly labels: LabelSource | undefined;
  /** Where a client's `fields` has left `id` out of the state: the state that has only that. */
  readonly identity?: CompiledState | undefined;
}

const compiledDefinitions = new WeakMap<object, CompiledDefinition>();

export function register(given: object, definition: CompiledDefinition): void {
  compiledDefinitions.set(given, definition);
}

export function compiledOf(given: unknown): CompiledDefinition {
  const definition = compiledDefinitions.get(given as object);
  if (!definition) throw wrongValue(given, 'a result of defineResource');
  return definition;
}

/** Compiles a reference to another definition, which is the definition itself or a function that returns it. */
export function referredDefinition(reference: unknown): CompiledDefinition {
  return compiledOf(typeof reference === 'function' ? (reference as () => unknown)() : reference);
}

export class Embed {
  /** The row's property that holds the related rows, unless a function gives them. */
  readonly property: string | undefined;
  /** The name under which the row is taken to have them: that property, or else the rel. */
  readonly rowName: string;
  readonly related: Compute;
  /** Whether there is a list of related rows. `undefined` where nothing says. */
  readonly many: boolean | undefined;
  /** Present where the embed has `key` or `inverse`. */
  readonly relation: StoredRelation | undefined;
  #view: View | undefined;

  constructor(
    readonly rel: string,
    private readonly spec: EmbedSpec<AnyRow, unknown>,
    owner: CompiledDefinition,
  ) {
    const { from = rel, resource, many, key, inverse } = spec;
    this.many = many ?? (key === undefined ? inverse !== undefined || undefined : holdsList(owner.spec, key));
    if (key ?? inverse) {
      this.relation = at(
        ['embedded', rel],
        () => new StoredRelation(spec, owner.routes.self, () => this.view.definition.routes),
      );
    }
    this.property = typeof from === 'string' ? from : undefined;
    this.rowName = this.property ?? rel;
    this.related = typeof from === 'string' ? ({ data }) => data[from] : withRow(from);
    if (typeof resource !== 'function') this.#view = at(['embedded', rel], () => this.view);
  }

  /** Found at first use when the definition was given as a function, since it may not exist before. */
  get view(): View {
    if (this.#view) return this.#view;
    const { resource, view } = this.spec;
    return (this.#view = at(['resource'], () => referredDefinition(resource)).view(view));
  }
}

/** A definition, checked and with all the work done that depends on no row and no request. */
export class CompiledDefinition {
  readonly routes: Routes;
  /** `undefined` unless the definition has `access`. */
  readonly access: Access | undefined;
  /** The row's properties that each link would show. */
  readonly linkedProperties: readonly { readonly rel: string; readonly properties: readonly string[] }[];
  readonly embeds: readonly Embed[];
  readonly forms: readonly CompiledForm[];
  readonly main: View;
  readonly collection: CompiledCollection | undefined;
  readonly title: Compute<string | undefined> | undefined;
  readonly version: Compute<Version> | undefined;
  readonly lockVersion: Compute<VersionInput> | undefined;
  readonly checker: Checker | undefined;
  readonly #views = new Map<string, View>();

  constructor(readonly spec: AnySpec) {
    this.routes = {
      self: addressOf(spec.links?.self)?.binding,
      collection: addressOf(spec.collection?.href)?.binding,
    };
    this.embeds = Object.entries(spec.embedded ?? {}).map(([rel, embed]) => new Embed(rel, embed, this));
    this.linkedProperties = [
      ...Object.entries(spec.links ?? {}).map(([rel, link]) => ({
        rel,
        properties: bindingOf(link)?.properties ?? [],
      })),
      ...this.embeds.flatMap(({ rel, relation }) =>
        relation
          ? {
              rel,
              // The related definition may not exist yet.
              get properties() {
                return spec.access ? relation.shownProperties : [relation.property];
              },
            }
          : [],
      ),
    ];
    const { title, version, lockVersion, collection } = spec;
    this.title = typeof title === 'string' ? () => title : title && withRow(title);
    this.version = version && withRow(version);
    this.lockVersion = lockVersion && withRow(lockVersion);
    Object.values(spec.links ?? {}).forEach(markConstant);
    this.forms = this.#compileForms(spec.forms).map((form) =>
      spec.access ? withProtectedTarget(form, this) : form,
    );
    this.main = this.#compileView({});
    this.checker = spec.schema && at(['schema'], () => createChecker(spec.schema, phrase('the document')));
    for (const [name, view] of Object.entries(spec.views ?? {})) {
      this.#views.set(
        name,
        at(['views', name], () => this.#compileView(view, this.main)),
      );
    }
    this.collection = collection && at(['collection'], () => this.#compileCollection(collection));
    this.access = compileAccess(
      spec,
      [this.main, ...this.#views.values()].map(({ fields }) => fields),
      this.routes.self,
    );
  }

  view(name: string | undefined): View {
    const view = name === undefined ? this.main : this.#views.get(name);
    if (view) return view;
    const known = this.#views.size ? `Use ${[...this.#views.keys()].join(', ')}.` : 'It has no views.';
    throw within(
      new UsageError(`is ${show(name)}, which ${this.spec.type ?? 'the definition'} lacks. ${known}`),
      'view',
    );
  }

  #compileView(view: ViewSpec<AnyRow, unknown>, main?: View): View {
    const { spec } = this;
    const omitted = [...(spec.omit ?? []), ...(view.omit ?? [])];
    const keeps = (names: readonly string[] | undefined, name: string) => !names || names.includes(name);
    const declared = spec.links ?? {};
    const links = [
      ...Object.entries(declared).map(([rel, link]): Member => [rel, toCompute(link), bindingOf(link)]),
      ...this.embeds.flatMap(({ rel, relation }): Member[] =>
        relation && !Object.hasOwn(declared, rel) ? [[rel, (row) => relation.link(row)]] : [],
      ),
    ].filter(([rel]) => rel === 'self' || keeps(view.links, rel));
    const state = this.#compileState(view.fields ?? spec.fields, omitted, main);
    return {
      ...state,
      links: objectMaker(links),
      labels: viewLabels(spec, state.fields, main?.fields),
      embeds: this.embeds.filter(
        ({ rel, rowName }) => keeps(view.embedded, rel) && !omitted.includes(rowName),
      ),
      forms: this.#formsOfView(view.forms, state, main),
    };
  }

  #compileCollection(spec: CompiledCollection['spec']): CompiledCollection {
    const address = addressOf(spec.href);
    if (!address) throw within(wrongValue(spec.href, 'a path or a route'), 'href');
    return {
      spec,
      address,
      view: this.view(spec.view),
      paging: at(['paging'], () => toPaging(spec.paging ?? { by: 'page' })),
      forms: this.#compileForms(spec.forms),
    };
  }

  #compileState(given: AnySpec['fields'], omitted: readonly string[], main?: View): CompiledState {
    const embedded = this.embeds.map(({ rowName }) => rowName);
    const fields = at(
      ['fields'],
      () =>
        new FieldMap(
          given,
          this.spec.case,
          omitted,
          embedded,
          main?.fields.declared,
          given ? undefined : secretsOf(this.spec),
        ),
    );
    const embeddedFields = this.embeds.flatMap((embed) =>
      (fields.declared ?? [])
        .filter(({ source }) => source === embed.rowName)
        .map(({ key }) => ({ key, embed })),
    );
    const dayKeys = dayKeysOf(this.spec, fields, main?.fields);
    return { definition: this, fields, embeddedFields, dayKeys };
  }

  #formsOfView(listed: readonly string[] | undefined, state: CompiledState, main?: View): ViewForm[] {
    return this.forms.flatMap((form) => {
      const edited = editedNames(form.spec);
      // Without its value, a field would show its default, and a submission would reset it.
      const lacksValues = edited.some((one) => main?.fields.shows(one) && !state.fields.shows(one));
      if (listed ? !listed.includes(form.name) : lacksValues) return [];
      const source = lacksValues ? this.#compileState(this.spec.fields, state.fields.omitted, main) : state;
      return {
        ...form,
        edits: edited.length ? source : undefined,
        defaulted: defaultedPaths(form, this.spec.links?.self, source.fields),
      };
    });
  }

  #compileForms(forms: Readonly<Record<string, AnyFormSpec>> = {}): CompiledForm[] {
    const keys = this.embeds.flatMap((embed): KeyRelation[] => {
      const { relation } = embed;
      if (relation?.kind !== 'key') return [];
      const key = new FieldMap(this.spec.fields, this.spec.case, [], []).keyFor(relation.property);
      const names = [...new Set([relation.property, key ?? relation.property])];
      return [{ relation, names, collection: () => embed.view.definition.collection }];
    });
    return Object.entries(forms).map(([name, form]) => withRelationChoices(compileForm(name, form), keys));
  }
}
