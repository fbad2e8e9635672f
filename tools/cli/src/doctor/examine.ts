import {
  checkCompatibility,
  checkModules,
  type Diagnostic,
  type LoadedModule,
  loadModule,
  readConfig,
  SetupError,
} from '@mortise/core/tooling';
import type { Workspace } from '../workspace/workspace.ts';
import { checkBrowserCode } from './check-browser-code.ts';
import { checkDatabase } from './check-database.ts';
import { checkImports } from './check-imports.ts';
import { checkPackages } from './check-packages.ts';
import { checkUsage } from './check-usage.ts';
import type { Finding } from './finding.ts';
import { readSources } from './sources.ts';

/** The boot's own checks, and those that need the source or a database. */
export async function examine(workspace: Workspace): Promise<Finding[]> {
  const packages = workspace.packages();
  const sources = new Map(packages.map((each) => [each, readSources(each)]));
  const ofSource = [
    ...checkCompatibility(packages.filter(({ mortise }) => mortise)),
    ...checkImports(sources),
    ...checkBrowserCode(sources),
    ...checkPackages(workspace, packages),
  ];

  const { modules, failures } = await loadAll(workspace);
  // With a module missing, the remaining checks would blame its users.
  if (failures.length > 0) return [...failures, ...ofSource];
  const ofModules = checkModules(modules, {
    multiTenant: readConfig(workspace.environment).MORTISE_MULTI_TENANT,
  });
  const canPlan = !ofModules.some(({ code }) => /^(module-name|model-foreign)/.test(code));
  return [
    ...ofModules,
    ...ofSource,
    ...checkUsage(modules, sources),
    ...(canPlan ? await checkDatabase(workspace, modules) : []),
  ];
}

async function loadAll(
  workspace: Workspace,
): Promise<{ modules: LoadedModule[]; failures: Diagnostic[] }> {
  const [modules, failures]: [LoadedModule[], Diagnostic[]] = [[], []];
  const note = (error: unknown): never[] => {
    if (!(error instanceof SetupError) || error.diagnostics.length === 0) throw error;
    failures.push(...error.diagnostics);
    return [];
  };
  for (const each of await Promise.try(() => workspace.hostPackages()).catch(note)) {
    await loadModule(each).then((module) => modules.push(module), note);
  }
  return { modules, failures };
}
