import { z } from 'zod';
import { get, HAL_FORMS, ION, JSON_LD, mistakeIn, render, serving, SIREN } from '../support/app';

const schema = z.object({
  assigneeId: z.int().optional(),
  labelIds: z.array(z.int()).max(3),
  address: z.object({ country: z.string() }),
  lines: z.array(z.object({ sku: z.string(), qty: z.int() })),
});
const PEOPLE = { href: '/people{?q}', value: 'id', label: 'name' };
const LABELS = [
  { value: 1, label: 'Bug' },
  { value: 2, label: 'Idée' },
];

const offering = (choices, values = undefined) => ({
  forms: { edit: { method: 'PUT', schema, choices, values } },
});
const named = (list, name) => list.find((one) => one.name === name);
const propertyOf = async (name, representation, options = {}) =>
  named((await render(representation, HAL_FORMS, options))._templates.edit.properties, name);

describe('HAL-FORMS', () => {
  test('links to a collection, and names the keys to read', async () => {
    expect(await propertyOf('assigneeId', offering({ assigneeId: PEOPLE }, { assigneeId: 7 }))).toEqual({
      name: 'assigneeId',
      options: {
        link: { href: '/people{?q}', templated: true, type: 'application/hal+json' },
        valueField: 'id',
        promptField: 'name',
        maxItems: 1,
        selectedValues: ['7'],
      },
    });
  });

  test('makes the href final, and counts the items of a list', async () => {
    const labelIds = { href: '/étiquettes', value: 'id', label: 'name', type: 'application/json' };
    const { options } = await propertyOf('labelIds', offering({ labelIds }), {
      baseUrl: 'https://a.test/v1',
    });
    expect([options.link, options.maxItems]).toEqual([
      { href: 'https://a.test/v1/%C3%A9tiquettes', type: 'application/json' },
      3,
    ]);
  });

  test('reaches a nested field by its dotted name', async () => {
    const { options } = await propertyOf(
      'address.country',
      offering({ 'address.country': ['PT', null, 'SE'] }),
    );
    expect(options).toEqual({ inline: ['PT', 'SE'], minItems: 1, maxItems: 1 });
  });
});

test('Siren lists choices, and leaves a field that has a collection plain', async () => {
  const { actions } = await render(
    offering({ assigneeId: PEOPLE, labelIds: LABELS }, { labelIds: [2] }),
    SIREN,
  );
  expect(named(actions[0].fields, 'labelIds')).toMatchObject({
    type: 'checkbox',
    value: [
      { value: 1, title: 'Bug' },
      { value: 2, title: 'Idée', selected: true },
    ],
  });
  expect(named(actions[0].fields, 'assigneeId').type).toBe('number');
});

test("Ion has options inside objects and lists, of the field's own type", async () => {
  const id = { toJSON: () => '65f0' };
  const choices = {
    assigneeId: [7n, '8'],
    'address.country': [351],
    'lines.sku': [{ value: id, label: 'Tea' }],
  };
  const { value: fields } = (await render(offering(choices), ION)).edit;
  expect(named(fields, 'assigneeId').options).toEqual({ value: [{ value: 7 }, { value: 8 }] });
  expect(named(fields, 'address').form.value[0].options).toEqual({ value: [{ value: '351' }] });
  expect(named(fields, 'lines').eform.value[0].options).toEqual({ value: [{ value: '65f0', label: 'Tea' }] });
});

test('Hydra says where the values are found', async () => {
  const choices = { assigneeId: PEOPLE, labelIds: LABELS, 'lines.sku': { ...PEOPLE, href: '/products' } };
  const [operation] = (await render(offering(choices), JSON_LD))['hydra:operation'];
  const [assignee, labels, , lines] = operation['hydra:expects']['hydra:supportedProperty'];
  expect(assignee['hydra:search']).toMatchObject({
    'hydra:template': '/people{?q}',
    'hydra:mapping': [{ variable: 'q' }],
  });
  expect(labels['shacl:in']).toEqual({ '@list': [1, 2] });
  const [sku] = lines['hydra:property']['rdfs:range']['hydra:supportedProperty'];
  expect(sku['hydra:collection']).toEqual({ '@id': '/products' });
});

test('a current value that is no longer offered stays a choice', async () => {
  const values = { labelIds: [2, 9], lines: [{ sku: 'OLD' }, { sku: 'OLD' }] };
  const { value: fields } = (await render(offering({ labelIds: LABELS, 'lines.sku': ['NEW'] }, values), ION))
    .edit;
  expect(named(fields, 'labelIds')).toMatchObject({
    value: [2, 9],
    options: { value: [...LABELS, { value: 9 }] },
  });
  expect(named(fields, 'lines').eform.value[0].options.value).toEqual([{ value: 'NEW' }, { value: 'OLD' }]);
});

test('each member and each request has its own choices, even from one reused list', async () => {
  const list = [{ value: 1, label: 'Bug' }];
  const member = (choices) => ({ links: { self: '/1' }, ...offering(choices) });
  const app = serving({
    embedded: { item: [{ labelIds: list }, undefined, { labelIds: [5] }, { labelIds: list }].map(member) },
  });
  const offered = async () =>
    JSON.parse((await get(app, '/x', HAL_FORMS)).text)._embedded.item.map(
      ({ _templates }) => named(_templates.edit.properties, 'labelIds').options?.inline,
    );
  const bug = [{ prompt: 'Bug', value: '1' }];
  expect(await offered()).toEqual([bug, undefined, ['5'], bug]);
  list[0].label = 'Fault';
  expect((await offered())[0]).toEqual([{ prompt: 'Fault', value: '1' }]);
});

test("a user's formatter reads them from the fields", async () => {
  const formatter = {
    mediaTypes: ['application/json'],
    render: ({ forms }) => JSON.stringify(forms[0].fields.map((one) => one.choiceSource ?? one.choices)),
  };
  const representation = offering({ assigneeId: PEOPLE, labelIds: LABELS, 'lines.sku': false });
  expect(await render(representation, 'application/json', { formatters: [formatter] })).toEqual([
    { ...PEOPLE, templated: true, type: 'application/hal+json' },
    LABELS,
    null,
    null,
  ]);
});

const FIELDS = 'Use assigneeId, labelIds, address.country, lines.sku, lines.qty.';

test.each([
  [[], ' is an array. Give an object with one member for each field.'],
  [{ asigneeId: PEOPLE }, `.asigneeId is not a field that can have choices. ${FIELDS}`],
  [{ lines: [] }, `.lines is not a field that can have choices. ${FIELDS}`],
  [{ assigneeId: '/people' }, '.assigneeId is "/people". Give a list, such as'],
  [{ assigneeId: Promise.resolve([]) }, '.assigneeId is a Promise (is an await missing?)'],
  [{ assigneeId: { value: 'id', label: 'name' } }, '.assigneeId has no href.'],
  [
    { assigneeId: { href: '/people', value: 'id' } },
    '.assigneeId.label is undefined. Give a non-empty string.',
  ],
  [{ assigneeId: { ...PEOPLE, prompt: 'name' } }, '.assigneeId.prompt is not a known key.'],
  [{ labelIds: [{ id: 1, name: 'Bug' }] }, '.labelIds[0].id is not a known key. Use value, label.'],
  [
    { labelIds: [1, { label: 'Bug' }] },
    '.labelIds[1].value is undefined. Give a string, a number or a boolean.',
  ],
  [{ labelIds: [{ value: 'bug' }] }, '.labelIds[0].value is "bug". Give a number, as the schema asks.'],
  [{ labelIds: [{ value: 1, label: 2 }] }, '.labelIds[0].label is 2. Give a string.'],
])('the choices %j are refused', async (choices, complaint) => {
  expect(await mistakeIn(offering(choices), HAL_FORMS)).toContain(
    `TypeError: res.hal: forms.edit.choices${complaint}`,
  );
});
