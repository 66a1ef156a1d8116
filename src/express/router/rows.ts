import { isAbsent, type Representation } from '../../model/representation';
import { addressOf } from '../../resources/address';
import type { CompiledDefinition, View } from '../../resources/compiled-definition';
import { represent } from '../../resources/represent';
import { derivedVersion } from './version';
import { rowContext } from '../../resources/rows';
import type { AnyRow } from '../../resources/spec';
import type { PathTexts } from '../../urls/path-pattern';
import type { RouteBinding } from '../../urls/route-binding';
import { put } from '../../values/json';
import { explained } from '../../values/usage-error';
import { missingRow, type Call } from './exchange';
import type { Handler } from './handlers';
import { settled, type Steps } from '../../values/steps';

/** What the router does with the rows of its definition. */
export class Rows {
  readonly #self: RouteBinding | undefined;

  constructor(
    readonly definition: CompiledDefinition,
    private readonly loader: Handler | undefined,
    /** Whether the router changes rows, and so must be able to tell their versions apart. */
    private readonly isWritable: boolean,
  ) {
    this.#self = addressOf(definition.spec.links?.self)?.binding;
  }

  /** Throws a 404 problem when there is none. */
  *load({ req, res, context, params, texts }: Call, embed: ReadonlySet<string>, tx: unknown): Steps<AnyRow> {
    const row = yield* settled(this.loader?.({ req, res, context, params, embed, tx }));
    if (!isAbsent(row)) return row as AnyRow;
    throw missingRow(this.definition, req, texts[this.#self?.pattern.parameters.at(-1)?.name ?? '']);
  }

  /** `origin` names the function that gave the row, for the message about a wrong one. */
  represent(
    row: unknown,
    { req, context }: Call,
    origin: string,
    view: View = this.definition.main,
  ): Representation {
    return explained(`resourceRouter: ${origin}`, 'the row', () => {
      const representation = represent(view, rowContext(row, context));
      const { definition } = this;
      if (
        this.isWritable &&
        view.definition === definition &&
        !definition.version &&
        !definition.lockVersion
      ) {
        representation.lockVersion = derivedVersion(req, definition, rowContext(row, context));
      }
      return representation;
    });
  }

  /** The hrefs of a row and of the collection that it is in. What the row does not tell, the path may. */
  hrefsOf(row: AnyRow | undefined, texts: PathTexts, withSelf: boolean): string[] {
    const data = row && rowContext(row, undefined).data;
    const hrefs: string[] = [];
    for (const binding of [withSelf && this.#self, this.definition.collection?.address.binding]) {
      if (!binding) continue;
      const values: Record<string, unknown> = {};
      const isKnown = binding.pattern.parameters.every(({ name, isRequired }) => {
        const property = binding.propertyOf(name);
        const value = data?.[property] ?? row?.[property] ?? texts[name];
        put(values, name, value);
        return value !== undefined || !isRequired;
      });
      if (isKnown) hrefs.push(binding.pattern.write(values));
    }
    return hrefs;
  }
}
