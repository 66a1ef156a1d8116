export const SKUS = ['TEA-1', 'TEA-2', 'TEA-3', 'POT-1', 'CUP-1'] as const;

type Sku = (typeof SKUS)[number];

export const PRODUCTS: Record<Sku, { product: string; price: number }> = {
  'TEA-1': { product: 'Sencha, 100 g', price: 9.25 },
  'TEA-2': { product: 'Assam, 250 g', price: 12.5 },
  'TEA-3': { product: 'Oolong, 100 g', price: 14.8 },
  'POT-1': { product: 'Glass teapot', price: 34 },
  'CUP-1': { product: 'Stoneware cup', price: 11 },
};

/** The lines and the total of an order, at today's prices. */
export function priced(wanted: { sku: Sku; qty: number }[]) {
  const lines = wanted.map(({ sku, qty }) => ({ sku, qty, ...PRODUCTS[sku] }));
  return { lines, total: lines.reduce((sum, { qty, price }) => sum + qty * price, 0) };
}

export type PricedLine = ReturnType<typeof priced>['lines'][number];
