import { z } from 'zod';
import { PRODUCTS } from './store/products';

// Each schema draws its form in every format, checks the submission and types the handler's input.

const address = z.object({
  street: z.string().min(1).max(80).meta({ title: 'Street' }),
  city: z.string().min(1).max(40).meta({ title: 'City' }),
});

export const amendment = z.object({
  address,
  giftWrap: z.boolean().default(false).meta({ title: 'Gift wrap' }),
  note: z.string().max(200).default('').meta({ title: 'Note' }),
});

export const newOrder = z.object({
  customerId: z.int().min(1).meta({ title: 'Customer number' }),
  sku: z.enum(Object.keys(PRODUCTS)).meta({ title: 'Product' }),
  qty: z.int().min(1).max(99).default(1).meta({ title: 'Quantity' }),
  ...amendment.shape,
});

export const payment = z.object({
  method: z.enum(['card', 'transfer', 'cash']).meta({ title: 'Method' }),
});

export const cancellation = z.object({
  reason: z.string().max(200).optional().meta({ title: 'Reason' }),
});

export const deletion = z.object({});

export const orderFilter = z.object({
  q: z.string().max(80).optional().meta({ title: 'Customer or city' }),
  status: z.enum(['open', 'paid', 'cancelled']).optional().meta({ title: 'Status' }),
  sort: z.enum(['id', '-id', 'total', '-total']).optional().meta({ title: 'Sort by' }),
  customerId: z.int().min(1).optional().meta({ title: 'Customer number' }),
});

export type NewOrder = z.infer<typeof newOrder>;
export type OrderFilter = z.infer<typeof orderFilter>;
