import type { Container } from '../../kernel/injection/container.ts';
import type { Using } from '../../kernel/injection/provider.ts';
import type { MessageKey, Translate } from '../../kernel/names/names.ts';
import { type AccessRule, visibleEntries } from '../../services/access/access-rule.ts';
import type { IconName, MenuSection, Menus } from './shell.ts';

/** A link that a module adds to one of the menus. */
export interface MenuEntry extends AccessRule {
  /** The menu that lists it. */
  readonly section: MenuSection;
  /** The translation key of its text. */
  readonly label: MessageKey;
  /** A path of the app, or an absolute URL. */
  readonly href: string;
  /** The icon beside its text: a built-in one, or `<module>/<file in src/icons>`. */
  readonly icon?: IconName;
  /** The lower comes first. Default: 0. */
  readonly order?: number;
  /** The translation key of the heading under which it is listed. */
  readonly group?: MessageKey;
  /** In the user dropdown: submits to an action instead of visiting a page. */
  readonly method?: 'post';
  /** A further condition, beyond sign-in, permission and flag. */
  readonly shownIf?: Using<boolean | Promise<boolean>>;
}

/** The menus as the current caller sees them. */
export async function visibleMenus(
  container: Container,
  entries: readonly MenuEntry[],
  t: Translate,
): Promise<Menus> {
  const menus: Menus = { navbar: [], userDropdown: [], adminSidebar: [], appSidebar: [] };
  const visible = await visibleEntries(container, entries);
  for (const { section, label, href, icon, group, method, shownIf } of visible) {
    if (shownIf && !(await container.call(shownIf))) continue;
    menus[section].push({ label: t(label), href, icon, method, group: group && t(group) });
  }
  return menus;
}
