import type { Runtime } from '../../app/runtime.ts';
import { visible } from '../../services/access/access-rule.ts';
import type { Menus } from './shell.ts';

export async function menusOf(runtime: Runtime): Promise<Menus> {
  const {
    modules,
    container,
    translations: { t },
  } = runtime;
  const entries = await visible(
    runtime,
    modules.flatMap(({ definition }) => definition.menu ?? []),
  );
  const menus: Menus = { navbar: [], userDropdown: [], adminSidebar: [], appSidebar: [] };
  for (const { section, label, href, icon, group, method, shownIf } of entries) {
    if (shownIf && !(await container.call(shownIf))) continue;
    menus[section].push({ label: t(label), href, icon, method, group: group && t(group) });
  }
  return menus;
}
