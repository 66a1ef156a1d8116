import { createOrder, getOrderCollection, patchOrder } from './shop.mjs';

const listed = await getOrderCollection({ status: ['paid'], limit: 2 });
const address = { street: '5 Quay Side', city: 'Porto' };
const created = await createOrder({ customerId: 3, sku: 'TEA-2', qty: 2, address });
const patched = await patchOrder(301, { note: 'Ring twice' });
const refused = await createOrder({ customerId: 3, sku: 'TEA-2', qty: 0, address });

console.log(JSON.stringify({ listed, created, patched, refused }));
