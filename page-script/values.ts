import type { Control } from './dom';
import { isList, isRecord, parseOrKeep, setAt, valueAt } from './json';
import { pickers } from './picker';
import { fieldsOf, pathOf, rowsOf } from './rows';

const enabledFields = (scope: Element) => fieldsOf(scope).filter((field) => field.matches(':enabled'));

/** The JSON value of a form or a row. A row starts from its original item, which keeps members that have no control. */
export function stateOf(scope: Element): unknown {
  let state: unknown = JSON.parse(scope.getAttribute('data-item') ?? '{}');
  for (const field of enabledFields(scope)) {
    const [path, value] = [pathOf(field), valueOf(field)];
    const wasEmptied = value === undefined && (valueAt(state, ...path) ?? '') !== '';
    if (value !== undefined || wasEmptied) state = setAt(state, path, value);
  }
  return state;
}

type Pair = [name: string, value: string | File];

/** A form's values as names and values, for a query string or a URL-encoded or multipart body. */
export function pairsOf(form: HTMLFormElement): Pair[] {
  return enabledFields(form).flatMap((field): Pair[] => {
    const value = valueOf(field);
    const name = field.getAttribute('name') ?? '';
    if ('json' in field.dataset && value !== undefined && value !== null) {
      return [[name, (field as Control).value]];
    }
    const isRepeated = isList(value) && value.length > 0 && !(field instanceof HTMLFieldSetElement);
    return (isRepeated ? value : [value]).flatMap((one) => toPairs(name, one));
  });
}

/** Rows and empty lists are sent as JSON text. JSON cannot hold a file, so rows with one use names such as `lines[0][photo]`. */
function toPairs(name: string, value: unknown): Pair[] {
  if (value === undefined) return [];
  if (typeof value === 'string' || value instanceof File) return [[name, value]];
  if (!holdsFile(value)) return [[name, value === null ? '' : JSON.stringify(value)]];
  return Object.entries(value as object).flatMap(([key, member]) => toPairs(`${name}[${key}]`, member));
}

function holdsFile(value: unknown): boolean {
  return (
    value instanceof File || ((isList(value) || isRecord(value)) && Object.values(value).some(holdsFile))
  );
}

function valueOf(field: HTMLElement): unknown {
  const content = contentOf(field);
  return content === undefined && 'null' in field.dataset ? null : content;
}

/** A control's value: `undefined` if it was empty and still is, and `''` if the user has cleared it. */
function contentOf(field: HTMLElement): unknown {
  const { type, always, json } = field.dataset;
  const list = (items: unknown[]) => (items.length || always !== undefined ? items : undefined);
  const several = (texts: string[]) => list(texts.map((text) => typed(text, type)));
  const single = (text: string, wasFilled: boolean) =>
    text ? typed(text, type) : wasFilled ? '' : undefined;

  const picker = pickers.get(field);
  if (picker) {
    return picker.isMultiple ? several(picker.values) : single(picker.values[0] ?? '', picker.wasFilled);
  }
  if (field instanceof HTMLFieldSetElement) return list(rowsOf(field).map(stateOf));
  if (field instanceof HTMLSelectElement) {
    if (field.multiple) return several([...field.selectedOptions].map(({ value }) => value));
    return single(
      field.value,
      [...field.options].some((option) => option.defaultSelected),
    );
  }
  if (field instanceof HTMLInputElement && field.type === 'checkbox') {
    return field.checked || (always === undefined ? undefined : false);
  }
  if (field instanceof HTMLInputElement && field.files) {
    return field.multiple ? list([...field.files]) : field.files[0];
  }
  const { value, defaultValue } = field as HTMLInputElement | HTMLTextAreaElement;
  if (json === undefined || !value) return single(value, defaultValue !== '');
  // JSON.parse would round a number of 16 digits or more, so such JSON is sent as text for the server to parse.
  return /\d{16}/.test(value) ? value : parseOrKeep(value);
}

function typed(text: string, type: string | undefined): unknown {
  if (type === 'boolean') return text === 'true';
  const isNumber = (type === 'number' || type === 'integer') && String(Number(text)) === text;
  return isNumber && Number.isFinite(Number(text)) ? Number(text) : text;
}
