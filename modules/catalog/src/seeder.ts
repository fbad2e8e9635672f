import { using } from '@mortise/core';
import { Product } from './models/product.ts';

const SAMPLES = [
  { name: 'Chisel', price: '24.50', stockQuantity: 40 },
  { name: 'Mallet', price: '18.00', stockQuantity: 25 },
  { name: 'Marking gauge', price: '31.90', stockQuantity: 10 },
];

export const seedProducts = using({}, async () => {
  await Product.query().insert(SAMPLES).onConflict('name').ignore();
});
