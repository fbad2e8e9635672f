import type { EntityType } from '@mortise/db';
import { logger, type Tree, updateJson } from '@nx/devkit';
import type { EntityField, EntityNames } from '../describe/entity.ts';
import { labelsOfTable } from '../describe/labels.ts';
import type { EntityTarget, ModelTarget } from '../describe/targets.ts';
import { addImports, appendText, declaredNames, literal } from './edit-source.ts';
import type { HandEdits } from './hand-edits.ts';
import { SourceFile } from './source-file.ts';
import { sortedByKey } from './workspace-files.ts';

/** Prepares what the fields refer to, and makes the module depend on the packages among that. */
export function linkTargets(
  tree: Tree,
  edits: HandEdits,
  { module }: EntityNames,
  fields: readonly EntityField[],
): void {
  for (const { name, args, target } of fields) {
    if (target?.kind === 'entity') linkEntity(tree, module, target);
    if (target?.kind === 'model') addLabel(edits, target);
    if (target?.kind === 'plain')
      logger.info(
        `${args[0]} publishes no entity, so ${name} is a plain id, with no check and no label.`,
      );
  }
}

/** It goes into `contracts.ts` itself, since the files that this exports are loaded before `can`. */
export function publishEntity(
  tree: Tree,
  { module, action, exportName }: { module: string; action: string; exportName: string },
  { name, label, search = [], link }: EntityType,
): void {
  const path = `modules/${module}/src/contracts.ts`;
  if (declaredNames(new SourceFile(tree, path)).has(exportName)) return;
  const options = [
    `label: '${label}'`,
    search.length > 1 && `search: ${literal(search)}`,
    link && `link: '${link}'`,
    `permission: can.${action}`,
  ];
  const call = `defineEntity('${name}', {\n${options.filter(Boolean).join(',\n')} })`;
  appendText(
    tree,
    path,
    `/** For other modules' \`belongsTo\` and \`manyToMany\`. */\nexport const ${exportName} = ${call};\n`,
  );
  addImports(tree, path, { '@mortise/core/contracts': ['defineEntity'] });
}

function linkEntity(tree: Tree, module: string, target: EntityTarget): void {
  const { unpublished, exportName, entity, packageName, version } = target;
  if (unpublished) publishEntity(tree, { ...unpublished, exportName }, entity);
  updateJson(tree, `modules/${module}/package.json`, (own) => {
    if (packageName in { ...own.dependencies, ...own.peerDependencies }) return own;
    return {
      ...own,
      dependencies: sortedByKey({ ...own.dependencies, [packageName]: `^${version}` }),
    };
  });
}

/** A model without a string column has to say what labels its rows. */
function addLabel(edits: HandEdits, { table, names, file: name }: ModelTarget): void {
  if (!table || table.options.label) return;
  const isOwnString = ([field, { type }]: [string, { type: { kind: string } }]) =>
    type.kind === 'string' && !table.managed.has(field);
  if (table.columns.entries().some(isOwnString)) return;
  const option = `label: '${labelsOfTable(table).label}'`;
  edits.attempt(`modules/${names.module}/src/models/${name}`, [option], (file) => {
    const call = file.call('defineTable');
    if (call.arguments.length < 4) file.insert(file.argument(call, 2).end, `, { ${option} }`);
    else if (!file.property(file.argument(call, 3), 'label'))
      file.append(file.argument(call, 3), [option]);
  });
}
