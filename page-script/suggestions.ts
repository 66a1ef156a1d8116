import type { Choice, Found } from './collection';
import { element } from './dom';
import { say } from './words';

const MAX_SHOWN = 200;
let count = 0;

/** The list under a combobox, as the ARIA Authoring Practices describe it. The focus stays in the input. */
export class Suggestions {
  readonly list = element('ul', {
    id: `suggestions-${++count}`,
    role: 'listbox',
    tabindex: '-1',
    'aria-label': say('suggestions'),
  });
  readonly status = element('small', { role: 'status' });
  #choices: readonly Choice[] = [];
  #active = -1;

  constructor(
    private readonly input: HTMLInputElement,
    private readonly choose: (choice: Choice) => void,
  ) {
    input.setAttribute('aria-controls', this.list.id);
    this.list.addEventListener('mousedown', (event) => event.preventDefault());
    this.close();
  }

  get isOpen(): boolean {
    return !this.list.hidden;
  }

  /** The choice that Enter selects: the highlighted one, or the only one. */
  get current(): Choice | undefined {
    return this.#choices[this.#choices.length === 1 ? 0 : this.#active];
  }

  show({ choices, hasMore }: Found): void {
    this.#choices = choices.slice(0, MAX_SHOWN);
    this.list.replaceChildren(...this.#choices.map((choice, index) => this.#option(choice, index)));
    const isCut = hasMore || choices.length > MAX_SHOWN;
    const note = !choices.length ? say('noMatch') : isCut ? say('typeForMore') : '';
    this.list.dataset.note = note;
    this.#announce(
      choices.length ? `${say('matches', { count: this.#choices.length })} ${note}` : note,
      false,
    );
    this.#setOpen(true);
  }

  fail(): void {
    this.close();
    this.#announce(say('choicesFailed'), true);
  }

  close(): void {
    this.#choices = [];
    this.#setOpen(false);
  }

  /** Called when the text changes. The old list stays visible until the new one arrives, but Enter must not select from it. */
  expire(): void {
    this.#choices = [];
    this.#mark(-1);
  }

  move(step: 1 | -1): void {
    const { length } = this.#choices;
    if (length) {
      this.#mark(this.#active < 0 && step < 0 ? length - 1 : (this.#active + step + length) % length);
    }
  }

  #option(choice: Choice, index: number): HTMLElement {
    const option = element('li', { id: `${this.list.id}-${index}`, role: 'option' }, choice.label);
    // Choices with the same label, such as two people with one name, are told apart by their values.
    const hasTwin = this.#choices.some((other) => other !== choice && other.label === choice.label);
    if (hasTwin) option.append(' ', element('small', {}, choice.value));
    option.addEventListener('click', () => this.choose(choice));
    return option;
  }

  #mark(index: number): void {
    this.list.children[this.#active]?.removeAttribute('aria-selected');
    this.#active = index;
    const option = this.list.children[index];
    option?.setAttribute('aria-selected', 'true');
    option?.scrollIntoView({ block: 'nearest' });
    if (option) this.input.setAttribute('aria-activedescendant', option.id);
    else this.input.removeAttribute('aria-activedescendant');
  }

  #setOpen(isOpen: boolean): void {
    this.list.hidden = !isOpen;
    this.input.setAttribute('aria-expanded', String(isOpen));
    this.#mark(-1);
  }

  #announce(text: string, isVisible: boolean): void {
    this.status.textContent = text;
    this.status.className = isVisible ? '' : 'spoken';
  }
}
