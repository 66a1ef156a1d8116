import { decodeValue } from '../../urls/encode';
import { isRecord, parsePointer, valueAt } from '../../values/json';
import { UsageError, show } from '../../values/usage-error';
import type { JsonSchema } from '../schema';

const DEFAULT_BASE = 'schema://local/root';

export const META_SCHEMA = /^https?:\/\/json-schema\.org\/(?:draft-0\d\/|draft\/[\d-]+\/)?schema$/;
/** A form has no use for the fields of a meta-schema: a schema is entered as JSON text. */
const ANY_SCHEMA = { type: 'object' };

/** Finds what the `$ref`s of one schema document point at. Nothing is ever fetched. */
export class References {
  readonly #bases = new Map<object, string>();
  readonly #targets = new Map<string, object>();
  readonly #dynamicAnchors = new Map<string, object[]>();

  constructor(private readonly root: JsonSchema) {
    this.#targets.set(DEFAULT_BASE, root);
    this.#index(root, DEFAULT_BASE);
  }

  follow(node: JsonSchema, ref: string): unknown {
    const uri = join(ref, this.#bases.get(node) ?? DEFAULT_BASE);
    const [document = '', fragment = ''] = uri.split('#');
    const target =
      fragment === '' || fragment.startsWith('/')
        ? valueAt(this.#targets.get(document), parsePointer(decodeValue(fragment) ?? fragment))
        : this.#targets.get(uri);
    if (target === undefined) {
      if (META_SCHEMA.test(document)) return fragment === '' ? ANY_SCHEMA : true;
      throw new UsageError(`has the $ref ${show(ref)}, which points at nothing. Put its target in $defs.`);
    }
    return target;
  }

  /** What a node's `$ref` and `$dynamicRef` point at. */
  targetsOf(node: JsonSchema): unknown[] {
    const targets = [typeof node.$ref === 'string' ? this.follow(node, node.$ref) : undefined];
    return [...targets, this.followDynamic(node)].filter((target) => target !== undefined);
  }

  /**
   * What a node's `$dynamicRef` points at: the outermost `$dynamicAnchor` of its name. `undefined` where that
   * depends on the way to the node, which is when several embedded `$id`s have the anchor and the root has not.
   */
  followDynamic(node: JsonSchema): unknown {
    const { $dynamicRef: ref } = node;
    if (typeof ref !== 'string') return undefined;
    const [, name = ''] = ref.split('#');
    const anchors = this.#dynamicAnchors.get(name) ?? [];
    const nearest =
      name && !name.startsWith('/')
        ? this.#targets.get(join(ref, this.#bases.get(node) ?? DEFAULT_BASE))
        : this.follow(node, ref);
    if (nearest !== undefined && !anchors.includes(nearest as object)) return nearest;
    const rootBase = this.#bases.get(this.root);
    return anchors.length === 1 ? anchors[0] : anchors.find((one) => this.#bases.get(one) === rootBase);
  }

  #index(node: unknown, outerBase: string): void {
    if (typeof node !== 'object' || node === null || this.#bases.has(node)) return;
    let base = outerBase;
    if (isRecord(node) && typeof node.$id === 'string') {
      const id = join(node.$id, base).replace(/#$/, '');
      this.#targets.set(id, node);
      base = id.replace(/#.*/, '');
    }
    const { $anchor, $dynamicAnchor } = isRecord(node) ? node : {};
    if (typeof $anchor === 'string') this.#targets.set(`${base}#${$anchor}`, node);
    if (typeof $dynamicAnchor === 'string') {
      this.#targets.set(`${base}#${$dynamicAnchor}`, node);
      this.#dynamicAnchors.set($dynamicAnchor, [...(this.#dynamicAnchors.get($dynamicAnchor) ?? []), node]);
    }
    this.#bases.set(node, base);
    for (const child of Object.values(node)) this.#index(child, base);
  }
}

function join(reference: string, base: string): string {
  return URL.canParse(reference, base) ? new URL(reference, base).href : reference;
}
