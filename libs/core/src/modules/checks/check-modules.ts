import type { Diagnostic } from '../../kernel/errors/diagnostic.ts';
import type { LoadedModule } from '../loading/load-module.ts';
import { type CheckOptions, checkContracts } from './check-contracts.ts';
import { checkLists } from './check-lists.ts';
import { checkModels, checkRepeatedTables } from './check-models.ts';
import { checkNames } from './check-names.ts';
import { checkPages } from './check-pages.ts';
import { checkRecords } from './check-records.ts';
import { checkRoutes } from './check-routes.ts';
import { checkTranslations } from './check-translations.ts';

/** The checks that need only loaded modules. The boot and the doctor both run them. */
export function checkModules(
  modules: readonly LoadedModule[],
  options: CheckOptions = {},
): Diagnostic[] {
  return [
    ...checkNames(modules),
    ...checkContracts(modules, options),
    ...checkRoutes(modules),
    ...checkRepeatedTables(modules),
    ...checkRecords(modules),
    ...checkLists(modules),
    ...modules.flatMap((module) => [
      ...checkPages(module),
      ...checkModels(module),
      ...checkTranslations(module),
    ]),
  ];
}
