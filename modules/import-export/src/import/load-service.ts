import type { ImportService } from './import-service.ts';
import type { Services } from './uses.ts';

/** Loads the parsers at the first import, so that they cost an idle host nothing. */
export async function importService(services: Services): Promise<ImportService> {
  const { ImportService } = await import('./import-service.ts');
  return new ImportService(services);
}
