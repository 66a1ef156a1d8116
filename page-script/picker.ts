import { Collection, folded, type Choice, type Source } from './collection';
import { all, element, one, type Control } from './dom';
import { parseOrKeep } from './json';
import { Suggestions } from './suggestions';
import { say } from './words';

const TYPING_PAUSE = 150;

/** Each picker, by its `<input>`. */
export const pickers = new WeakMap<Element, Picker>();

/** A combobox for a field whose choices come from a collection. Text that matches no choice is sent as it is. */
export class Picker {
  readonly isMultiple: boolean;
  readonly wasFilled: boolean;
  readonly #input = element('input', {
    type: 'text',
    role: 'combobox',
    autocomplete: 'off',
    'aria-autocomplete': 'list',
  });
  readonly #chips = element('ul', { class: 'chips' });
  readonly #suggestions = new Suggestions(this.#input, (choice) => this.#choose(choice));
  readonly #collection: Collection;
  #chosen: readonly Choice[];
  /** Counts searches, so that a slow answer cannot replace a later one. */
  #search = 0;

  constructor(frame: HTMLElement) {
    const plain = one('[data-path]', frame) as Exclude<Control, HTMLSelectElement>;
    const input = this.#input;
    this.#collection = new Collection(JSON.parse(frame.dataset.source ?? '') as Source);
    // The server draws a list as JSON text, or in a filter bar as one input for each value.
    const isJson = 'json' in plain.dataset;
    const texts = all<HTMLInputElement>('[data-path]', frame).map(({ defaultValue }) => defaultValue);
    for (const label of all('label + label', frame)) label.remove();
    this.isMultiple = isJson || 'multiple' in frame.dataset;
    this.wasFilled = plain.defaultValue !== '';
    const values = isJson ? parseOrKeep(plain.defaultValue) : texts;
    this.#chosen = this.wasFilled ? [values].flat().map((value) => unlabelled(String(value))) : [];

    Object.assign(input, {
      name: plain.name,
      readOnly: plain.readOnly,
      required: plain.required && !this.isMultiple,
      ariaInvalid: plain.ariaInvalid,
    });
    Object.assign(input.dataset, plain.dataset);
    delete input.dataset.json;
    plain.replaceWith(input);
    frame.append(
      element('div', { class: 'anchor' }, this.#suggestions.list),
      this.#chips,
      this.#suggestions.status,
    );
    pickers.set(input, this);
    this.#draw();
    whenVisible(frame, () => this.#chosen.forEach((choice) => void this.#findLabel(choice)));
    if (!input.readOnly) this.#listen();
  }

  get values(): string[] {
    return this.#chosen.map(({ value }) => value);
  }

  /** Turns typed text into a choice: the only one with that label, or else the text itself as the value. */
  async commit(): Promise<void> {
    const text = this.#typed;
    if (!text) return;
    const { choices } = await this.#collection.search(text).catch(() => ({ choices: [] }));
    if (text !== this.#typed) return;
    const named = choices.filter(({ label }) => folded(label) === folded(text));
    const valued = choices.find(({ value }) => value === text);
    this.#choose((named.length === 1 ? named[0] : valued) ?? unlabelled(text));
  }

  get #typed(): string {
    return this.isMultiple || !this.#chosen.length ? this.#input.value.trim() : '';
  }

  #listen(): void {
    const input = this.#input;
    input.placeholder = say(input.closest('.searches') && !input.required ? 'any' : 'typeToSearch');
    input.addEventListener('click', () => void this.#suggest());
    input.addEventListener('focus', () => input.select());
    input.addEventListener('keydown', (event) => this.#handleKey(event) && event.preventDefault());
    input.addEventListener('input', () => {
      if (!this.isMultiple) this.#chosen = [];
      this.#suggestions.expire();
      void this.#suggest(TYPING_PAUSE);
    });
    input.addEventListener('blur', () => {
      this.#close();
      // A list is committed on submit: adding a chip now would move the button that the user is clicking.
      if (!this.isMultiple) void this.commit();
    });
  }

  /** Returns true if it handled the key, whose default action must then be prevented. */
  #handleKey({ key, isComposing }: KeyboardEvent): boolean {
    const { isOpen, current } = this.#suggestions;
    if (isComposing) return false;
    if (key === 'ArrowDown' || key === 'ArrowUp') {
      const move = () => this.#suggestions.move(key === 'ArrowDown' ? 1 : -1);
      if (isOpen) move();
      else void this.#suggest().then(move);
    } else if (key === 'Escape' && isOpen) this.#close();
    else if (key === 'Enter' && current) this.#choose(current);
    else if (key === 'Enter' && this.isMultiple && this.#typed) void this.commit();
    else return false;
    return true;
  }

  async #suggest(pause = 0): Promise<void> {
    const search = ++this.#search;
    await new Promise((resolve) => setTimeout(resolve, pause));
    if (search !== this.#search) return;
    const found = await this.#collection.search(this.#typed).catch(() => undefined);
    if (search !== this.#search) return;
    const isFree = ({ value }: Choice) => !this.isMultiple || !this.values.includes(value);
    if (found) this.#suggestions.show({ ...found, choices: found.choices.filter(isFree) });
    else this.#suggestions.fail();
  }

  #close(): void {
    this.#search++;
    this.#suggestions.close();
  }

  #choose(choice: Choice): void {
    const others = this.isMultiple ? this.#chosen.filter(({ value }) => value !== choice.value) : [];
    this.#chosen = [...others, choice];
    this.#input.value = '';
    this.#close();
    this.#draw();
  }

  async #findLabel(choice: Choice): Promise<void> {
    const found = await this.#collection.find(choice.value).catch(() => this.#suggestions.fail());
    if (!found || !this.#chosen.includes(choice)) return;
    this.#chosen = this.#chosen.map((other) => (other === choice ? found : other));
    const hadFocus = document.activeElement === this.#input;
    this.#draw();
    if (hadFocus && !this.isMultiple) this.#input.select();
  }

  #draw(): void {
    if (this.isMultiple) this.#chips.replaceChildren(...this.#chosen.map((choice) => this.#chip(choice)));
    else this.#input.value = this.#chosen[0]?.label ?? '';
  }

  #chip(choice: Choice): HTMLElement {
    const remove = element(
      'button',
      { type: 'button', 'aria-label': say('removeChoice', { label: choice.label }) },
      '×',
    );
    remove.addEventListener('click', () => {
      this.#chosen = this.#chosen.filter((other) => other !== choice);
      this.#draw();
      this.#input.focus();
    });
    return element('li', {}, choice.label, this.#input.readOnly ? '' : remove);
  }
}

const unlabelled = (value: string): Choice => ({ value, label: value });

/** Puts off work until the element is shown. Each member of a list has its forms in a popover, and few are opened. */
function whenVisible(target: Element, work: () => void): void {
  const observer = new ResizeObserver(() => {
    if (!target.clientWidth) return;
    observer.disconnect();
    work();
  });
  observer.observe(target);
}
