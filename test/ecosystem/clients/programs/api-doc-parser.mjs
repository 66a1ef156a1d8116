import { parseHydraDocumentation } from '@api-platform/api-doc-parser';

const { api } = await parseHydraDocumentation(process.argv[2], { headers: {} });
const orders = api.resources.find(({ name }) => name === 'orders');
const names = (fields) => fields.map(({ name }) => name);

console.log(
  JSON.stringify({
    title: api.title,
    resources: names(api.resources),
    writable: names(orders.writableFields),
    customer: orders.fields.find(({ name }) => name === 'customer').reference.name,
    operations: orders.operations.map(({ type }) => type),
    parameters: (await orders.getParameters()).map(({ variable }) => variable),
  }),
);
