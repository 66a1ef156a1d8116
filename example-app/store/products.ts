export const PRODUCTS: Readonly<Record<string, { name: string; cents: number }>> = {
  'TEA-1': { name: 'Sencha, 100 g', cents: 925 },
  'TEA-2': { name: 'Assam, 250 g', cents: 1250 },
  'TEA-3': { name: 'Oolong, 100 g', cents: 1480 },
  'POT-1': { name: 'Glass teapot', cents: 3400 },
  'CUP-1': { name: 'Stoneware cup', cents: 1100 },
};
