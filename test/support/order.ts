/** One representation that uses the whole model. What each format must make of it is in `fixtures/`. */
export const order = {
  type: 'Order',
  title: 'Order 7',
  state: { status: 'open', total: 18.5 },
  links: {
    self: '/orders/7',
    author: { href: '/users/1', title: 'Café', type: 'text/html' },
    item: ['/a'],
    search: '/orders{?status}',
    find: '/orders/{id}',
  },
  embedded: {
    lines: [{ type: 'Line', state: { sku: 'TEA-1' }, links: { self: '/orders/7/lines/1' } }],
    notes: [],
  },
  forms: {
    amend: {
      method: 'patch',
      title: 'Amend',
      schema: {
        type: 'object',
        required: ['qty'],
        properties: {
          qty: { type: 'integer', minimum: 1, title: 'Quantity' },
          size: { enum: ['S', 'M'] },
          address: { type: 'object', properties: { city: { type: 'string', maxLength: 40 } } },
        },
      },
      values: { qty: 2, size: 'M' },
    },
    cancel: { method: 'DELETE', target: '/orders/7/cancellation' },
  },
};
