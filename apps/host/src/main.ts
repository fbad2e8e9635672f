import { dirname } from 'node:path';
import { runHost } from '@mortise/core';

await runHost({ directory: dirname(import.meta.dirname) });
