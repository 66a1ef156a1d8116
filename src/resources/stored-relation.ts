import { shapeOf } from '../schema/shape/shape';
import type { RouteBinding } from '../urls/route-binding';
import { isList, ownMember, put, type Members } from '../values/json';
import { UsageError, within } from '../values/usage-error';
import { isUnder } from './address';
import { FieldMap } from './field-map';
import { propertyIn, type RowContext } from './rows';
import type { AnySpec } from './spec';

/** The paths of a definition, where they are routes. */
export interface Routes {
  readonly self: RouteBinding | undefined;
  readonly collection: RouteBinding | undefined;
}

interface RelationSpec {
  readonly key?: string | undefined;
  readonly inverse?: string | undefined;
  readonly references?: string | undefined;
}

/** One parameter of a related path, and this row's properties that may fill it, the best first. */
interface Source {
  readonly name: string;
  readonly properties: readonly string[];
}

/** The related definition's side, which is worked out at first use, since that definition may be given lazily. */
interface RelatedSide extends Routes {
  readonly property: string;
  /** The parameter of the related `self` that the matching value fills, if one does. */
  readonly parameter: string | undefined;
  readonly selfSources: readonly Source[];
  readonly collectionSources: readonly Source[];
  /** Whether the related collection lives under this resource, and lists exactly the related rows. */
  readonly isListed: boolean;
}

/** How an embed is stored: two rows are related when a property of one matches a property of the other. */
export class StoredRelation {
  /** `key` when this row holds the related ids, and `inverse` when the related rows hold this one's. */
  readonly kind: 'key' | 'inverse';
  /** This row's property that is matched. */
  readonly property: string;
  #side: RelatedSide | undefined;
  #shown: readonly string[] | undefined;

  constructor(
    private readonly spec: RelationSpec,
    private readonly own: RouteBinding | undefined,
    private readonly relatedRoutes: () => Routes,
  ) {
    this.kind = spec.key === undefined ? 'inverse' : 'key';
    this.property = spec.key ?? spec.references ?? idOf(own, 'this definition');
  }

  /** The related rows' property that is matched. */
  get relatedProperty(): string {
    return this.#related.property;
  }

  /** This row's properties that the related paths would show: first its key, then those that fill the other parameters. */
  get shownProperties(): readonly string[] {
    return (this.#shown ??= [
      this.property,
      ...this.#related.selfSources.flatMap(({ properties }) => properties),
    ]);
  }

  /** Whether a key names one row by its path, so that `load` can find it. */
  get isAddressable(): boolean {
    return this.kind === 'key' && this.#related.parameter !== undefined;
  }

  /** Whether the link of an `inverse` leads to the related collection, which lives under this resource. */
  get isListed(): boolean {
    return this.kind === 'inverse' && this.#related.isListed;
  }

  /** The parameters of the path of a related row. For `inverse`, its id is not among them. */
  pathOf(row: RowContext, value: unknown): Members {
    const { selfSources, parameter } = this.#related;
    const values = fill(selfSources, row);
    if (parameter !== undefined) put(values, parameter, value);
    return values;
  }

  /** The link to the related rows, as far as it is known without loading them. */
  link(row: RowContext): string | (string | undefined)[] | undefined {
    const { self, isListed } = this.#related;
    if (this.kind === 'inverse') return isListed ? this.collectionHref(row) : undefined;
    if (!this.isAddressable) return undefined;
    const value = propertyIn(row, this.property);
    return isList(value)
      ? value.map((id) => hrefOf(self, this.pathOf(row, id)))
      : hrefOf(self, this.pathOf(row, value));
  }

  collectionHref(row: RowContext): string | undefined {
    const { collection, collectionSources } = this.#related;
    return hrefOf(collection, fill(collectionSources, row));
  }

  get #related(): RelatedSide {
    if (this.#side) return this.#side;
    const { own, spec } = this;
    const { self, collection } = this.relatedRoutes();
    const property = spec.inverse ?? spec.references ?? idOf(self, 'the related definition');
    const parameter = self?.pattern.parameters.find(({ name }) => self.propertyOf(name) === property)?.name;
    const id = self?.pattern.parameters.at(-1)?.name;
    const selfSources = sourcesOf(self, self, own).filter(
      ({ name }) => name !== parameter && (name !== id || (this.kind === 'key' && parameter !== undefined)),
    );
    const ownId = collection?.pattern.parameters[(own?.properties.length ?? 0) - 1]?.name;
    const isListed = isUnder(collection, own) && ownId !== undefined && self?.propertyOf(ownId) === property;
    const collectionSources = sourcesOf(collection, self, own);
    return (this.#side = { self, collection, property, parameter, selfSources, collectionSources, isListed });
  }
}

function idOf(self: RouteBinding | undefined, owner: string): string {
  const id = self?.properties.at(-1);
  if (id !== undefined) return id;
  const message = `is missing, and the self link of ${owner} is no route with an id. Name the property that is referred to.`;
  throw within(new UsageError(message), 'references');
}

function sourcesOf(
  path: RouteBinding | undefined,
  self: RouteBinding | undefined,
  own: RouteBinding | undefined,
): Source[] {
  if (!path) return [];
  const inherited = isUnder(path, own) ? (own?.properties ?? []) : [];
  return path.pattern.parameters.map(({ name }, index) => {
    // Below this row's own path, the parameters at the start are its own, whatever they are called.
    const ownProperty = inherited[index];
    if (ownProperty !== undefined) return { name, properties: [ownProperty] };
    // This row's `id` is not the `id` of another resource, though the two have one name.
    const names = [self?.propertyOf(name) ?? name, name].filter((one) => one !== own?.properties.at(-1));
    return { name, properties: [...new Set(names.flatMap((one) => [one, own?.propertyOf(one) ?? one]))] };
  });
}

/** Each parameter from the row, or else from the path of the request. */
function fill(sources: readonly Source[], row: RowContext): Members {
  const values: Members = {};
  for (const { name, properties } of sources) {
    let value: unknown;
    for (const property of properties) if ((value = propertyIn(row, property)) !== undefined) break;
    put(values, name, value === undefined && row.path ? ownMember(row.path, name) : value);
  }
  return values;
}

function hrefOf(route: RouteBinding | undefined, values: Members): string | undefined {
  const isKnown = route?.pattern.parameters.every(
    ({ name, isRequired }) => !isRequired || (values[name] ?? '') !== '',
  );
  return isKnown ? route?.pattern.write(values) : undefined;
}

/** Whether a property is a list, going by the first of the definition's schemas that has it. */
export function holdsList(
  { schema, forms, collection, fields, case: keyCase }: AnySpec,
  property: string,
): boolean | undefined {
  const names = [new FieldMap(fields, keyCase, [], []).keyFor(property) ?? property, property];
  const inputs = Object.values({ ...forms, ...collection?.forms }).map((form) => form.schema);
  const shapes = [schema, ...inputs].flatMap((one) =>
    one ? names.flatMap((name) => shapeOf(one).properties.get(name) ?? []) : [],
  );
  return shapes.find(({ types }) => types.length)?.types.includes('array');
}
