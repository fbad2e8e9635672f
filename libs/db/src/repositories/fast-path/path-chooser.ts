import { referencesIn } from '../../compiler/rules/references.ts';
import { TableModel } from '../../models/define-table.ts';
import { hasHooks } from '../../models/objection/model-hooks.ts';
import { isSql } from '../../schema/columns/column-value.ts';
import { TRAITS } from '../../schema/mixin-rules.ts';
import type { Table } from '../../schema/table.ts';
import { currentScope } from '../../work/scope.ts';

/** A call of a repository that has a fast path. All others take the general path. */
export type Call =
  | { readonly method: 'find' }
  | { readonly method: 'page'; readonly isFiltered: boolean }
  | { readonly method: 'create' | 'append'; readonly values: object }
  | { readonly method: 'update'; readonly values: { readonly version?: number } };

/** The one place that decides between the fast and the general path. See docs/fast-path.md. */
export class PathChooser {
  readonly #table: Table;
  readonly #hasHooks: boolean;
  readonly #overridesQuery: () => boolean;

  /** `overridesQuery` says whether a subclass of the repository has a `query()` of its own. */
  constructor(model: typeof TableModel, overridesQuery: () => boolean) {
    this.#table = model.table;
    this.#hasHooks = hasHooks(model, TableModel);
    this.#overridesQuery = overridesQuery;
  }

  takesFastPath(call: Call): boolean {
    return (
      !this.#hasHooks &&
      !this.#table.policy &&
      !this.#overridesQuery() &&
      this.#table.mixins.every((mixin) => mixin[TRAITS]?.hasCacheableSql) &&
      (!this.#table.isTenantOwned || isInOneTenant()) &&
      fitsCachedSql(this.#table, call)
    );
  }
}

function isInOneTenant(): boolean {
  const { tenantId, allTenants } = currentScope();
  return !!tenantId && !allTenants;
}

function fitsCachedSql(table: Table, call: Call): boolean {
  switch (call.method) {
    case 'find':
      return true;
    case 'page':
      return !call.isFiltered;
    case 'create':
      return table.sequences.length === 0 && arePlain(table, call.values);
    case 'append':
      return !table.needsSupervision && fitsCachedSql(table, { ...call, method: 'create' });
    case 'update': {
      const canCheckVersion = call.values.version === undefined || table.has('optimisticLocking');
      const targets = [...referencesIn(table, [call.values]).values()];
      const needsPolicy = targets.some((target) => target.table?.policy);
      return canCheckVersion && !needsPolicy && arePlain(table, call.values);
    }
  }
}

/** Whether each value belongs to a column and can be bound to a placeholder. */
function arePlain({ columns }: Table, values: object): boolean {
  return Object.entries(values).every(([field, value]) => {
    if (value === undefined) return true;
    const kind = columns.get(field)?.type.kind;
    if (!kind || isSql(value)) return false;
    return kind === 'json' || value === null || typeof value !== 'object' || value instanceof Date;
  });
}
