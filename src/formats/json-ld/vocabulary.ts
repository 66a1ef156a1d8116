import { encodeHref, hasScheme } from '../../urls/encode';
import type { RenderContext } from '../formatter';
import { encodeForIri, PREFIXES, type Terms } from './terms';

export const HYDRA = PREFIXES.hydra;

export type Node = Record<string, unknown>;

/** The IRIs of one response, which depend on the request's origin. */
export class Vocabulary {
  readonly iri: string;

  constructor(
    readonly terms: Terms,
    vocab: string | undefined,
    readonly context: RenderContext,
  ) {
    const documentation = vocab === undefined && context.api ? `${context.api.href}#` : undefined;
    this.iri =
      terms.mapped.get('@vocab') ?? context.absolute(documentation ?? context.resolve(vocab ?? '/vocab#'));
  }

  /**
   * The document's `@context`. It declares Hydra as a prefix, because Hydra's own context would give a meaning to
   * state keys such as `title`.
   */
  inlineContext(definitions?: Node): object {
    const base = this.context.absolute('/');
    const ours = {
      '@base': hasScheme(base) ? base : undefined,
      '@vocab': this.iri,
      ...PREFIXES,
      ...definitions,
    };
    return this.terms.userContexts.length ? [ours, ...this.terms.userContexts] : ours;
  }

  /** A type or a rel as it is written where JSON-LD accepts a term, such as in `@type`. */
  term(name: string): string {
    return this.terms.isPlain(name) && !name.includes('/') ? name : this.iriOf(name);
  }

  /** A type or rel as an IRI. */
  iriOf(name: string): string {
    return (
      this.terms.mapped.get(name) ?? (hasScheme(name) ? encodeHref(name) : this.iri + encodeForIri(name))
    );
  }

  /** The IRI that a state key expands to. */
  propertyOf(key: string): string {
    const { name, needsDefinition } = this.terms.stateKey(key);
    return this.terms.mapped.get(name) ?? this.iri + (needsDefinition ? encodeForIri(name) : name);
  }
}
