import type { MenuLink } from '@mortise/core/contracts';
import { usePath } from '../urls/base-path.ts';
import { useShell } from './use-shell.ts';

/** The menu entries whose paths are above the current path, and the entry that matches it best. */
export function useMenuTrail(): { above: MenuLink[]; current?: MenuLink } {
  const links = Object.values(useShell().menus).flat();
  const path = usePath().replace(/[?#].*/, '');
  const above = [...new Map(links.map((link) => [link.href, link])).values()]
    .filter(({ href }) => path.startsWith(`${href}/`))
    .sort((a, b) => a.href.length - b.href.length);
  return { above, current: links.find(({ href }) => href === path) ?? above.at(-1) };
}
