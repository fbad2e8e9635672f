import type { Access, Registry } from '@mortise/core';
import type { Level } from '@mortise/core/contracts';
import { z } from 'zod';

/** What can be granted, by module. The first group holds `*`. */
export const Catalog = z.array(
  z.object({
    module: z.string(),
    grants: z.array(z.object({ name: z.string(), isHeld: z.boolean() })),
  }),
);
export type Catalog = z.output<typeof Catalog>;

export function catalogOf(
  { registry, access }: { registry: Registry; access: Access },
  level: Level,
): Catalog {
  const group = (module: string, names: string[]) => ({
    module,
    grants: names.map((name) => ({ name, isHeld: access.holds({ [level]: [name] }) })),
  });
  const modules = registry.modules
    .toSorted((a, b) => a.name.localeCompare(b.name))
    .flatMap(({ name, permissions }) => {
      const names = permissions
        .filter(({ platform }) => level === 'platform' || !platform)
        .map((permission) => permission.name);
      return names.length > 0 ? group(name, [`${name}.*`, ...names]) : [];
    });
  return [group('', ['*']), ...modules];
}
