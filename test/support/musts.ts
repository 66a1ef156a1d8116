// Ion and HAL-FORMS have no parser on npm. These are the requirements of their specifications, as checks.

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const FORM_RELS = ['form', 'create-form', 'edit-form', 'query-form'];
const ION_TEXT = ['string', 'email', 'url', 'iri', 'date', 'datetime', 'time', 'duration'];
const ION_FITS = {
  ...Object.fromEntries(ION_TEXT.map((type) => [type, (value) => typeof value === 'string'])),
  number: Number.isFinite,
  integer: Number.isInteger,
  boolean: (value) => typeof value === 'boolean',
  object: isObject,
  array: Array.isArray,
  set: Array.isArray,
};

/** Checks every object by its shape, at any depth, and gives the links and forms that it found. */
export function checkIon(value, found = []) {
  if (isObject(value) && typeof value.href === 'string' && value.href.trim()) {
    found.push(value);
    for (const rel of value.rel ?? []) expect(rel).toMatch(/^([a-z][a-z0-9.-]*|[a-zA-Z][\w+.-]*:\S*)$/);
    for (const list of [value.rel, value.accepts, value.produces]) {
      expect(Array.isArray(list ?? [])).toBe(true);
    }
    expect(value.method ?? 'GET').toMatch(/^[A-Z]+$/);
    if (value.rel?.some((rel) => FORM_RELS.includes(rel))) checkIonFields(value.value);
  }
  if (typeof value === 'object' && value !== null) {
    for (const member of Object.values(value)) checkIon(member, found);
  }
  return found;
}

function checkIonFields(fields) {
  expect(fields.length).toBeGreaterThan(0);
  expect(new Set(fields.map(({ name }) => name)).size).toBe(fields.length);
  for (const field of fields) {
    const { type = 'string', value } = field;
    expect(field.name.trim()).not.toBe('');
    if (value !== undefined && value !== null) {
      expect([type, value, ION_FITS[type](value)]).toEqual([type, value, true]);
    }
    for (const flag of ['required', 'secret', 'enabled', 'mutable', 'visible']) {
      if (flag in field) expect(typeof field[flag]).toBe('boolean');
    }
    for (const bound of ['min', 'max']) if (bound in field) expect(ION_FITS[type](field[bound])).toBe(true);
    if ('pattern' in field) expect(['string', 'date', 'datetime', 'time']).toContain(type);
    if (field.options && value !== undefined) {
      expect(field.options.value.map((option) => option.value)).toEqual(
        expect.arrayContaining([value].flat()),
      );
    }
    if (field.form) expect(type).toBe('object');
    if (field.form ?? field.eform) checkIonFields((field.form ?? field.eform).value);
  }
}

const HAL_FORMS_TYPES =
  'hidden text textarea search tel url email password date month week time datetime-local number range color'.split(
    ' ',
  );

/** Checks a HAL or HAL-FORMS resource, and those it embeds. */
export function checkHal({ _links = {}, _embedded = {}, _templates }) {
  for (const { href } of Object.values(_links).flat()) expect(href).toMatch(/^[!-~]+$/);
  for (const embed of Object.values(_embedded).flat()) checkHal(embed);
  if (_templates === undefined) return;
  expect(Object.keys(_templates).length).toBeGreaterThan(0);
  for (const { method, target, properties } of Object.values(_templates)) {
    expect(`${method} ${target}`).toMatch(/^[A-Z]+ [^{}\s]+$/);
    for (const { name, type = 'text', value = '', regex = '', options } of properties) {
      expect([name !== '', typeof value, HAL_FORMS_TYPES.includes(type)]).toEqual([true, 'string', true]);
      expect(() => new RegExp(regex)).not.toThrow();
      if (options) {
        expect(Array.isArray(options.inline) && Array.isArray(options.selectedValues ?? [])).toBe(true);
      }
    }
  }
}
