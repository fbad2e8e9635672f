import type { EntityType } from '@mortise/db';
import type { Container } from '../../kernel/injection/container.ts';
import { Access } from '../../services/access/access.ts';
import type { Permission } from '../../services/access/permissions.ts';
import { type Flag, Flags } from '../../services/settings/flag.ts';
import type { Translations } from '../../services/translations/translations.ts';
import type { Menus, Shell, SlotEntry } from './shell.ts';

/** What the modules contribute to the shell. */
export interface ShellContent {
  readonly permissions: readonly Permission[];
  readonly flags: readonly Flag[];
  menus(): Promise<Menus>;
  slots(): Promise<SlotEntry[]>;
}

interface ShellSources {
  readonly appName: string;
  readonly logo: string | undefined;
  readonly multiTenant: boolean;
  readonly container: Container;
  readonly translations: Translations;
  readonly entities: readonly EntityType[];
  readonly content: () => ShellContent;
  readonly assetsIn: (language: string) => Shell['modules'];
}

/** The shell for the current caller. */
export async function buildShell(sources: ShellSources): Promise<Shell> {
  const { appName, multiTenant, container, translations } = sources;
  const access = container.get(Access);
  const content = sources.content();
  const { user, tenant } = access;
  const { language, languages } = translations;
  const flagsOn = await Promise.all(content.flags.map((flag) => container.get(Flags).isOn(flag)));
  return {
    appName,
    logo: sources.logo,
    user: user ? { id: user.id, name: user.name, email: user.email } : null,
    tenant: tenant && multiTenant ? { id: tenant.id, name: tenant.name } : null,
    permissions: content.permissions.map(({ name }) => name).filter((name) => access.can(name)),
    flags: content.flags.filter((_, index) => flagsOn[index]).map(({ key }) => key),
    menus: await content.menus(),
    slots: await content.slots(),
    links: linksOf(sources.entities, access),
    language,
    languages,
    direction: translations.direction(language),
    modules: sources.assetsIn(language),
  };
}

function linksOf(entities: readonly EntityType[], access: Access): Shell['links'] {
  const links = entities.flatMap(({ name, link, permission }) =>
    link && (!permission || access.can(permission)) ? [[name, link]] : [],
  );
  return links.length > 0 ? Object.fromEntries(links) : undefined;
}
