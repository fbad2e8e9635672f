import type { ReactNode } from 'react';
import { ActionMenu } from '../components/actions/action-menu.tsx';
import { Button } from '../components/primitives/button.tsx';
import { useShell } from '../state/shell/use-shell.ts';
import { useT } from '../state/translations/use-t.ts';
import { MenuAnchor, menuAction } from './menu-anchor.tsx';

export function Toolbar({ showsTenant }: { showsTenant: boolean }): ReactNode {
  const { tenant } = useShell();
  return (
    <>
      <NavbarLinks />
      {tenant && showsTenant && (
        <span className="truncate rounded-control bg-subtle px-2.5 py-1 font-medium">
          {tenant.name}
        </span>
      )}
      <ThemeMenu />
      <UserMenu />
    </>
  );
}

function NavbarLinks(): ReactNode {
  const t = useT();
  const { navbar } = useShell().menus;
  if (navbar.length === 0) return null;
  return (
    <nav aria-label={t('core.ui.quickLinks')} className="flex min-w-0 gap-1 overflow-x-auto">
      {navbar.map((link) => (
        <MenuAnchor key={link.href} link={link} />
      ))}
    </nav>
  );
}

function ThemeMenu(): ReactNode {
  const t = useT();
  const choices = (['light', 'dark', 'system'] as const).map((theme) => ({
    label: t(`core.ui.themes.${theme}`),
    onSelect: () => {
      document.documentElement.dataset.theme = theme;
      localStorage.setItem('theme', theme);
    },
  }));
  return (
    <ActionMenu actions={choices}>
      <Button variant="ghost" icon="theme" aria-label={t('core.ui.theme')} />
    </ActionMenu>
  );
}

function UserMenu(): ReactNode {
  const t = useT();
  const { user, menus } = useShell();
  if (!user) return null;
  const heading = (
    <>
      <p className="truncate font-medium">{user.name}</p>
      <p className="truncate text-muted">{user.email}</p>
    </>
  );
  return (
    <ActionMenu
      heading={heading}
      actions={menus.userDropdown.map((link) => ({ ...menuAction(link), method: link.method }))}
    >
      <button
        type="button"
        aria-label={t('core.ui.userMenu')}
        className="size-8 shrink-0 rounded-full bg-primary font-semibold text-on-primary uppercase"
      >
        {[...user.name][0]}
      </button>
    </ActionMenu>
  );
}
