import {
  checkCompatibility,
  checkModules,
  type Diagnostic,
  type LoadedModule,
  loadModule,
  readConfig,
  SetupError,
  withListEndpoints,
} from '@mortise/core/tooling';
import type { Workspace } from '../workspace/workspace.ts';
import { checkBrowserCode } from './check-browser-code.ts';
import { checkDatabase } from './check-database.ts';
import { checkImports } from './check-imports.ts';
import { checkPackages } from './check-packages.ts';
import { checkRegistrations } from './check-registrations.ts';
import { checkUsage } from './check-usage.ts';
import type { Finding } from './finding.ts';
import { readSources } from './sources.ts';

/** Runs the checks that the host runs at boot, and those that need the source or a database. */
export async function examine(workspace: Workspace): Promise<Finding[]> {
  const packages = workspace.packages();
  const sources = new Map(packages.map((each) => [each, readSources(each)]));
  const sourceFindings = [
    ...checkCompatibility(packages.filter(({ mortise }) => mortise)),
    ...checkImports(sources),
    ...checkBrowserCode(sources),
    ...checkPackages(workspace, packages),
  ];

  const { modules, failures } = await loadAll(workspace);
  // With a module missing, the remaining checks would report errors in its dependents.
  if (failures.length > 0) return [...failures, ...sourceFindings];
  const moduleFindings = checkModules(modules, {
    multiTenant: readConfig(workspace.environment).MORTISE_MULTI_TENANT,
  });
  const canPlan = !moduleFindings.some(({ code }) =>
    /^(module-name|model-foreign|model-invalid)/.test(code),
  );
  return [
    ...moduleFindings,
    ...checkRegistrations(modules, sources),
    ...sourceFindings,
    ...checkUsage(modules, sources),
    ...(canPlan ? await checkDatabase(workspace, modules) : []),
  ];
}

async function loadAll(
  workspace: Workspace,
): Promise<{ modules: LoadedModule[]; failures: Diagnostic[] }> {
  const modules: LoadedModule[] = [];
  const failures: Diagnostic[] = [];
  const recordFailure = (error: unknown): never[] => {
    if (!(error instanceof SetupError) || error.diagnostics.length === 0) throw error;
    failures.push(...error.diagnostics);
    return [];
  };
  for (const each of await Promise.try(() => workspace.hostPackages()).catch(recordFailure)) {
    await loadModule(each).then((module) => modules.push(module), recordFailure);
  }
  return { modules: withListEndpoints(modules), failures };
}
