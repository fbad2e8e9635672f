import { type Diagnostic, diagnostic } from '../../kernel/errors/diagnostic.ts';
import { permissionsOf } from '../../services/access/permissions.ts';
import type { LoadedModule } from '../loading/load-module.ts';
import { jobHandlersOf, routesOf } from '../wiring/contributions.ts';

const MODULE_NAME = /^(?!pg-)[a-z][a-z0-9]*(-[a-z0-9]+)*$/;
const RESERVED = ['core', 'host', 'mortise', 'public', 'information-schema'];

const declarations = {
  permission: ({ definition }: LoadedModule) =>
    permissionsOf(definition.permissions).map(({ name }) => name),
  job: (module: LoadedModule) => jobHandlersOf(module).map(({ job }) => job.name),
  flag: ({ definition }: LoadedModule) => (definition.flags ?? []).map(({ key }) => key),
  setting: ({ definition }: LoadedModule) => (definition.settings ?? []).map(({ key }) => key),
};

export function* checkNames(modules: readonly LoadedModule[]): Generator<Diagnostic> {
  for (const module of modules) {
    const { name, file } = module;
    const first = modules.find((other) => other.name === name);
    if (!MODULE_NAME.test(name ?? '') || RESERVED.includes(name)) {
      yield diagnostic(
        'module-name-invalid',
        file,
        `"${name ?? ''}" cannot be a module's name.`,
        `Use lower-case words joined by hyphens, other than ${RESERVED.join(', ')}.`,
      );
    } else if (first && first !== module) {
      yield diagnostic(
        'module-name-duplicate',
        file,
        `${first.file} and ${file} are both named "${name}".`,
        'Rename one of them.',
      );
    }
    if (isEmpty(module)) {
      yield diagnostic(
        'module-empty',
        file,
        `${name} adds nothing to the app.`,
        'Give it an endpoint, a model or a service, or remove it.',
        'warning',
      );
    }
  }
  for (const [kind, declaredBy] of Object.entries(declarations))
    yield* checkDeclared(modules, kind, declaredBy);
  yield* checkUsed(modules, 'permission');
  yield* checkUsed(modules, 'flag');
}

function* checkDeclared(
  modules: readonly LoadedModule[],
  kind: string,
  declaredBy: (module: LoadedModule) => string[],
): Generator<Diagnostic> {
  const seen = new Set<string>();
  for (const module of modules) {
    for (const name of declaredBy(module)) {
      if (!name.startsWith(`${module.name}.`) || !/^[\w-]+(\.[a-z][a-zA-Z0-9]*)+$/.test(name)) {
        yield diagnostic(
          `${kind}-misnamed`,
          module.file,
          `${module.name} declares the ${kind} "${name}".`,
          `Name it "${module.name}." and then a word in camelCase.`,
        );
      }
      if (seen.has(name)) {
        yield diagnostic(
          `${kind}-duplicate`,
          module.file,
          `The ${kind} "${name}" is declared twice.`,
          'Remove or rename one.',
        );
      }
      seen.add(name);
    }
  }
}

function* checkUsed(
  modules: readonly LoadedModule[],
  kind: 'permission' | 'flag',
): Generator<Diagnostic> {
  const declared = new Set(modules.flatMap(declarations[kind]));
  for (const module of modules) {
    const { menu = [], slots = [] } = module.definition;
    const rules = [
      ...routesOf(module).map(({ endpoint, file }) => ({ rule: endpoint, file })),
      ...[...menu, ...slots].map((rule) => ({ rule, file: module.file })),
    ];
    for (const { rule, file } of rules) {
      const name = kind === 'flag' ? rule.flag?.key : rule.permission;
      // `can.typo` is undefined in plain JavaScript, which must not grant access.
      if (kind in rule && !declared.has(name as string)) {
        yield diagnostic(
          `${kind}-undeclared`,
          file,
          `No module declares the ${kind} "${name}".`,
          `Add it to the ${kind}s of its module, or correct the name.`,
        );
      }
    }
  }
}

function isEmpty({ definition, endpoints, tables, catalogs }: LoadedModule): boolean {
  const additions = Object.entries(definition).filter(
    ([key, value]) =>
      !/^(name|version|order|routePrefix|viewPrefix)$/.test(key) && value && value.length !== 0,
  );
  return additions.length + endpoints.length + tables.length + catalogs.size === 0;
}
