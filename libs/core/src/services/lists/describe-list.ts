import {
  type FilterOperators,
  type Filters,
  findLabels,
  hiddenFieldsOf,
  relationOf,
} from '@mortise/db/tooling';
import type { MessageKey, Translate } from '../../kernel/names/names.ts';
import type { DeclaredColumn } from './columns.ts';
import type { List } from './define-list.ts';
import type { ListColumn, ListDescription } from './description.ts';

const BUILT_IN_FIELDS = /^(id|(created|updated|deleted)At)$/;

interface Viewer {
  readonly t: Translate;
  can(permission: string): boolean;
}

export function describeList(
  list: List,
  { t, can }: Viewer,
  { isBin = false } = {},
): ListDescription {
  const { name, api, link, options } = list;
  const may = (step?: { permission: string }) => !!step && can(step.permission);
  const hidden = hiddenFieldsOf(list.model.table);
  const columns = list.columns.filter(({ field = '' }) => !hidden.includes(field));
  const custom = Object.entries(options.actions ?? {})
    .filter(([, action]) => may(action))
    .map(([key, { label, confirm }]) => ({
      name: key,
      label: t(label),
      confirm: confirm && t(confirm),
    }));
  const remove = {
    name: 'delete',
    label: t('core.ui.delete'),
    confirm: t('core.lists.confirmDelete'),
  };
  const restore = { name: 'restore', label: t('core.lists.restore') };
  return {
    name,
    title: t(titleKeyOf(list)),
    api,
    link,
    isSearchable: columns.some(({ search }) => search),
    hasBin: may(options.restore),
    canExport: options.export !== false && can(options.export ?? list.permission),
    canImport: may(options.create) || may(options.update),
    columns: columns.map((column) => describeColumn(list, column, t)),
    actions: isBin ? [restore] : [...custom, ...(may(options.delete) ? [remove] : [])],
    labels: {},
  };
}

/** The labels of the records that the filters name, by id. */
export async function filterLabels(
  list: List,
  filters: Filters = {},
): Promise<ListDescription['labels']> {
  const labels: [string, string | null][] = [];
  for (const [key, given] of Object.entries(filters)) {
    const relation = relationOf(list.model.table, key);
    if (!relation || given === undefined) continue;
    const tests = (typeof given === 'object' ? given : { eq: given }) as FilterOperators;
    const ids = [tests.eq ?? [], tests.in ?? []].flat().map(String);
    const found = await findLabels(relation.target, ids);
    for (const id of ids) labels.push([id, found.get(id) ?? null]);
  }
  return Object.fromEntries(labels);
}

export function titleKeyOf({ name, options }: List): MessageKey {
  return options.title ?? (`${name}.title` as MessageKey);
}

/** The key of the message that heads a column. */
export function headingKeyOf({ name }: List, { key, label }: DeclaredColumn): MessageKey {
  return (
    label ?? (`${BUILT_IN_FIELDS.test(key) ? 'core.lists' : name}.fields.${key}` as MessageKey)
  );
}

/** For each value of an enum, the key of its label. Empty for any other column. */
export function choiceKeysOf({ name }: List, column: DeclaredColumn): Map<string, MessageKey> {
  const { key, definition, choices = `${name}.choices.${key}` } = column;
  const values = definition?.type.kind === 'enum' ? definition.type.values : [];
  return new Map(values.map((value) => [value, `${choices}.${value}` as MessageKey]));
}

function describeColumn(list: List, column: DeclaredColumn, t: Translate): ListColumn {
  const { key, type, definition } = column;
  const choices = [...choiceKeysOf(list, column)].map(([value, label]) => ({
    value,
    label: t(label),
  }));
  const mayBeEmpty = definition?.nullable || ['text', 'json', 'references'].includes(type);
  const scale = definition?.type.kind === 'decimal' ? definition.type.scale : 0;
  return {
    key,
    label: t(headingKeyOf(list, column)),
    type,
    isSortable: !!column.sort,
    isHidden: !!column.hidden,
    operators: column.operators.filter((operator) => operator !== 'empty' || mayBeEmpty),
    choices: type === 'enum' ? choices : undefined,
    entity: relationOf(list.model.table, key)?.target.name,
    scale: type === 'number' ? scale : undefined,
  };
}
