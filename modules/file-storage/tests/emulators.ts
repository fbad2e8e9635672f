import { afterAll } from 'vitest';
import { storesWith } from './start-emulators.ts';

export const stores = storesWith(afterAll);
