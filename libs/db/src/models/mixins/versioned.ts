import { column } from '../../schema/columns/column.ts';
import { defineMixin } from './define-mixin.ts';

/** Counts a row's updates, so that `expectVersion` can refuse a stale one. */
export const Versioned = defineMixin({
  name: 'Versioned',
  columns: { version: column.integer().default(1) },
  onUpdate: ({ ref, sql }) => ({ version: sql('?? + 1', [ref('version')]) }),
});
