// What a field's code needs differs by its type, so a file's imports and hooks follow from its code.
import type { Tree } from '@nx/devkit';
import type { EntityField, EntityNames } from '../describe/entity.ts';
import { declaredNames, importUsed, usedNames } from './edit-source.ts';
import { enumNameOf } from './field-code.ts';
import { SourceFile } from './source-file.ts';

const HOOKS = { format: 'useFormat', can: 'useCan' };

export function completeModel(
  tree: Tree,
  path: string,
  entity: EntityNames,
  fields: readonly EntityField[],
): void {
  const imports: Record<string, string[]> = {
    '@mortise/core/contracts': ['Member'],
    '@mortise/db': ['belongsTo', 'column', 'definePolicy', 'files', 'manyToMany', 'ownedBy'],
    '../contracts.ts': ['can', ...fields.map((field) => enumNameOf(entity, field))],
  };
  for (const [name, source] of targetImports(entity, fields))
    imports[source] = [...(imports[source] ?? []), name];
  importUsed(tree, path, imports);
}

export function completeContracts(tree: Tree, path: string): void {
  importUsed(tree, path, { '@mortise/core/contracts': ['field', 'type ChoiceQuery', 'Reference'] });
}

export function completeComponent(
  tree: Tree,
  path: string,
  components: readonly string[] = [],
): void {
  const file = new SourceFile(tree, path);
  for (const [name, hook] of Object.entries(HOOKS)) {
    if (usedNames(file).has(name) && !declaredNames(file).has(name))
      file.insert(file.variable('t').end, `;\nconst ${name} = ${hook}()`);
  }
  const names = [...components, ...Object.values(HOOKS), 'Attachments', 'RecordLabel'];
  importUsed(tree, path, { '@mortise/ui': names });
}

/** The source of each model and entity that the fields refer to, by its name. */
function targetImports(entity: EntityNames, fields: readonly EntityField[]): Map<string, string> {
  const own = `./${entity.file}.ts`;
  const sources = new Map([[entity.Model, own]]);
  const add = (field: EntityField, name: string, source: string) => {
    if ((sources.get(name) ?? source) !== source)
      throw new Error(
        `${field.name} needs a second "${name}" in one file. Add that relation by hand, with an import under another name.`,
      );
    sources.set(name, source);
  };
  for (const field of fields) {
    const { target } = field;
    if (target?.kind === 'member') add(field, 'Member', '@mortise/core/contracts');
    if (target?.kind === 'entity') add(field, target.exportName, `${target.packageName}/contracts`);
    if (target?.kind === 'model' && target.names.table !== entity.table)
      add(field, target.names.Model, `./${target.file}`);
  }
  return sources;
}
