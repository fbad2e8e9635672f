import type { List } from '@mortise/core';

/** The permission of each bulk action of a list, by the action's name. */
export function actionsOf({ options }: List): Map<string, string> {
  const all = { ...options.actions, delete: options.delete, restore: options.restore };
  return new Map(
    Object.entries(all).flatMap(([name, action]) => (action ? [[name, action.permission]] : [])),
  );
}
