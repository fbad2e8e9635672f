import { type Diagnostic, diagnostic } from '../../kernel/errors/diagnostic.ts';
import { permissionsOf } from '../../services/access/permissions.ts';
import type { List } from '../../services/lists/define-list.ts';
import { choiceKeysOf, headingKeyOf, titleKeyOf } from '../../services/lists/describe-list.ts';
import { FALLBACK_LANGUAGE } from '../../services/translations/catalog.ts';
import type { LoadedModule } from '../loading/load-module.ts';

/** Checks the names, permissions and messages of the modules' lists. */
export function* checkLists(modules: readonly LoadedModule[]): Generator<Diagnostic> {
  const permissions = new Set(
    modules.flatMap(({ definition }) =>
      permissionsOf(definition.permissions).map(({ name }) => name),
    ),
  );
  const names = new Set<string>();
  for (const module of modules) {
    const { file } = module;
    for (const list of module.definition.lists ?? []) {
      if (list.name.split('.')[0] !== module.name || names.has(list.name)) {
        const message = `The list "${list.name}" is listed twice, or is not named after its module.`;
        yield diagnostic(
          'list-invalid',
          file,
          message,
          `Name it "${module.name}" or "${module.name}.<plural>".`,
        );
      }
      names.add(list.name);
      for (const permission of permissionsNamedBy(list).difference(permissions)) {
        yield diagnostic(
          'permission-undeclared',
          file,
          `No module declares the permission "${permission}" of the list ${list.name}.`,
          'Add it to the permissions of its module, or correct the name.',
        );
      }
      for (const key of missingMessages(module, list)) {
        const message = `The list ${list.name} shows ${key}, which is not in en.json.`;
        yield diagnostic(
          'translation-missing',
          file,
          message,
          'Add it there, or name another key in the list.',
          'warning',
        );
      }
    }
  }
}

function permissionsNamedBy({ options }: List): Set<string> {
  const { create, update, restore, actions = {} } = options;
  const steps = [options, create, update, options.delete, restore, ...Object.values(actions)];
  return new Set([
    ...steps.flatMap((step) => step?.permission ?? []),
    ...(options.export ? [options.export] : []),
  ]);
}

function missingMessages({ name, catalogs }: LoadedModule, list: List): string[] {
  const english = catalogs.get(FALLBACK_LANGUAGE) ?? {};
  const ofColumns = list.columns.flatMap((column) => [
    headingKeyOf(list, column),
    ...choiceKeysOf(list, column).values(),
  ]);
  const ofActions = Object.values(list.options.actions ?? {}).flatMap(({ label, confirm }) =>
    confirm ? [label, confirm] : [label],
  );
  return [titleKeyOf(list), ...ofColumns, ...ofActions].filter(
    (key) => key.startsWith(`${name}.`) && !Object.hasOwn(english, key),
  );
}
