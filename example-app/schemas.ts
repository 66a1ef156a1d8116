import { z } from 'zod';
import { SKUS } from './products';

// Each schema draws its form in every format, checks the submission and types the handler's input.

const address = z
  .object({
    street: z.string().min(1).max(80).meta({ title: 'Street' }),
    city: z.string().min(1).max(40).meta({ title: 'City' }),
  })
  .meta({ title: 'Address' });

const id = z.int().min(1);

export const amendment = z.object({
  address,
  giftWrap: z.boolean().default(false).meta({ title: 'Gift wrap' }),
  note: z.string().max(200).default('').meta({ title: 'Note' }),
});

const line = z.object({
  sku: z.enum(SKUS).meta({ title: 'Product' }),
  qty: z.int().min(1).max(99).default(1).meta({ title: 'Quantity' }),
});

/** One product can be ordered with `sku` and `qty` alone. Any `lines` come after it. */
export const newOrder = z
  .object({
    customerId: id.meta({ title: 'Customer', description: 'A name, or a customer number.' }),
    sku: line.shape.sku.optional(),
    qty: line.shape.qty,
    lines: z.array(line).max(20).optional().meta({ title: 'More lines' }),
    ...amendment.shape,
  })
  .refine(({ sku, qty, lines = [] }) => sku !== undefined || (lines.length > 0 && qty === 1), {
    path: ['sku'],
    error: 'Choose a product.',
  });

export const payment = z.object({
  method: z.enum(['card', 'transfer', 'cash']).meta({ title: 'Method' }),
});

export const cancellation = z.object({
  reason: z.string().max(200).optional().meta({ title: 'Reason' }),
});

export const newAttachment = z.object({
  file: z.file().min(1).max(1_000_000).meta({ title: 'File' }),
});

export const byId = z.object({ id });
export const byAttachment = z.object({ orderId: id, id });
export const byLine = z.object({ orderId: id, number: id });

// These describe the state, for the documentation and for the filters.

const readOnly = <Schema extends z.ZodType>(schema: Schema, title: string) =>
  schema.meta({ title, readOnly: true });

export const homeState = z.object({ currency: readOnly(z.string(), 'Currency') });

export const customerState = z.object({
  id: readOnly(id, 'Number'),
  name: readOnly(z.string(), 'Name'),
  email: readOnly(z.email(), 'Email'),
});

export const lineState = z.object({
  sku: readOnly(z.string(), 'Product code'),
  product: readOnly(z.string(), 'Product'),
  qty: readOnly(z.int(), 'Quantity'),
  price: readOnly(z.number(), 'Price'),
});

export const attachmentState = z.object({
  name: readOnly(z.string(), 'Name'),
  mediaType: readOnly(z.string(), 'Type'),
  size: readOnly(z.int(), 'Bytes'),
});

export const orderState = z.object({
  id: readOnly(id, 'Number'),
  customerId: readOnly(id, 'Customer'),
  status: readOnly(z.enum(['open', 'paid', 'cancelled']), 'Status'),
  total: readOnly(z.number(), 'Total'),
  placedAt: readOnly(z.iso.datetime(), 'Placed at'),
  ...amendment.shape,
  city: readOnly(z.string(), 'City'),
  paidBy: readOnly(payment.shape.method.nullable(), 'Paid by'),
  cancelReason: readOnly(z.string().nullable(), 'Reason for cancelling'),
});
