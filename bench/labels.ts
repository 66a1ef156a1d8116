import { defineResource, route, type Representation } from 'express-hypermedia';
import { medians } from './measure';
import { table, timeCell } from './report';
import { FIELDS, orderRows, type OrderRow } from './workloads/real-rows';

const spec = { type: 'Order', fields: FIELDS, links: { self: route('/orders/:id') } };
const Untitled = defineResource<OrderRow>({ ...spec, schema: { properties: { status: {} } } });
const Titled = defineResource<OrderRow>({ ...spec, schema: { properties: { status: { title: 'Status' } } } });

const labels = new WeakMap<object, object>();
const LABELS = Symbol('labels');

/** An untitled row, with labels put on its state and its links in some other way than the library's. */
const labelledBy = (attach: (holder: object) => unknown) => (row: OrderRow) => {
  const representation = Untitled.represent(row);
  attach(representation.state ?? {});
  attach(representation.links ?? {});
  return representation;
};

const WAYS: [string, (row: OrderRow) => Representation][] = [
  ['No titles', (row) => Untitled.represent(row)],
  ['Titles, in a private field (the library)', (row) => Titled.represent(row)],
  [
    'A non-enumerable property',
    labelledBy((holder) => Object.defineProperty(holder, LABELS, { value: spec })),
  ],
  ['A WeakMap', labelledBy((holder) => labels.set(holder, spec))],
];

export async function compareLabels(): Promise<void> {
  const rows = orderRows(1000);
  const times = await medians(
    WAYS.map(
      ([, represent]) =>
        () =>
          rows.map(represent),
    ),
  );
  const cells = WAYS.map(([name], index) => [name, timeCell(times[index], times[0])]);
  table("Carrying a definition's labels, in 1,000 calls of represent", ['Way', 'Time'], cells);
}
