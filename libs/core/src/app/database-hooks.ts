import type { Database } from '@mortise/db';
import { schemaOf } from '@mortise/db/tooling';
import type { Container } from '../kernel/injection/container.ts';
import { every } from '../kernel/injection/contract.ts';
import type { LoadedModule } from '../modules/loading/load-module.ts';
import { Access } from '../services/access/access.ts';
import { Observer } from '../services/events/observer.ts';
import { Member } from '../services/records/entity.ts';
import { MemberDirectory } from '../services/records/member-directory.ts';

/** Gives the data layer what policies and relations need of the app, which it cannot import. */
export function connectDatabase(
  database: Database,
  container: Container,
  modules: readonly LoadedModule[],
): void {
  const observers = () => container.get(every(Observer));
  const schemas = modules.flatMap(({ name, tables }) => [
    schemaOf(name),
    ...tables.map(({ table }) => table.schema),
  ]);
  database.hooks = {
    schemas: new Set(schemas),
    entitySources: new Map([[Member.name, () => container.get(MemberDirectory)]]),
    can: (permission) => container.get(Access).can(permission),
    async onSystemAccess(reason) {
      for (const observer of observers()) await observer.onSystemAccess?.({ reason });
    },
    async onPurge(entity, ids) {
      for (const observer of observers()) await observer.onPurge?.({ entity, ids });
    },
  };
}
