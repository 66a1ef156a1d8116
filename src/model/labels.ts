import type { Members } from '../values/json';
import { ReturnsArgument } from '../values/private-fields';
import type { Translate } from '../words/phrase';
import type { Representation } from './representation';
import type { Labels } from './resource';

/** The words that a programmer wrote in a definition. Unlike users' text, they may be given to `translate`. */
export interface LabelSource {
  /** The definition's `title`, if that is a constant. */
  readonly title: string | undefined;
  readonly labelsIn: (translate: Translate) => Labels;
}

class Labelled extends ReturnsArgument {
  readonly #source: LabelSource;

  constructor(object: object, source: LabelSource) {
    super(object);
    this.#source = source;
  }

  static sourceOf(value: unknown): LabelSource | undefined {
    return typeof value === 'object' && value !== null && #source in value ? value.#source : undefined;
  }
}

/**
 * Labels a representation whose `state` and `links` the library has just made. Both are labelled, so that the labels
 * survive `{ ...representation, links: { …more } }` and the same with `state`.
 */
export function attachLabels({ state, links }: Representation, source: LabelSource): void {
  if (state) new Labelled(state, source);
  if (links) new Labelled(links, source);
}

export function labelSourceOf({ state, links }: Members): LabelSource | undefined {
  return Labelled.sourceOf(state) ?? Labelled.sourceOf(links);
}
