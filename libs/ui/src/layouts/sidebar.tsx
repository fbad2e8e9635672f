import { usePage } from '@inertiajs/react';
import { type ReactNode, useState } from 'react';
import { Dialog } from '../components/overlays/dialog.tsx';
import { Button } from '../components/primitives/button.tsx';
import { useShell } from '../state/shell/use-shell.ts';
import { useT } from '../state/translations/use-t.ts';
import { MenuAnchor } from './menu-anchor.tsx';

export function Sidebar({ onNavigate }: { onNavigate?: () => void }): ReactNode {
  const t = useT();
  const { appSidebar, adminSidebar } = useShell().menus;
  const isAdmin = usePage().props.layout === 'admin';
  const groups = Map.groupBy(isAdmin ? adminSidebar : appSidebar, ({ group }) => group ?? '');
  const otherArea = isAdmin
    ? { label: t('core.ui.backToApp'), href: '/', icon: 'back' as const }
    : adminSidebar[0] && {
        label: t('core.ui.administration'),
        href: adminSidebar[0].href,
        icon: 'settings' as const,
      };
  return (
    <nav
      aria-label={t(isAdmin ? 'core.ui.administration' : 'core.ui.mainMenu')}
      className="flex flex-1 flex-col gap-4"
    >
      {[...groups].map(([group, links]) => (
        <div key={group} className="grid gap-0.5">
          {group && (
            <p className="px-2.5 py-1 text-xs font-semibold tracking-wide text-muted uppercase">
              {group}
            </p>
          )}
          {links.map((link) => (
            <MenuAnchor key={link.href} link={link} onClick={onNavigate} />
          ))}
        </div>
      ))}
      {otherArea && (
        <div className="mt-auto border-t pt-3">
          <MenuAnchor link={otherArea} onClick={onNavigate} />
        </div>
      )}
    </nav>
  );
}

/** The sidebar on a narrow screen. */
export function Drawer(): ReactNode {
  const t = useT();
  const { appName } = useShell();
  const [isOpen, setOpen] = useState(false);
  const close = () => setOpen(false);
  return (
    <>
      <Button
        variant="ghost"
        icon="menu"
        aria-label={t('core.ui.openMenu')}
        className="lg:hidden"
        onClick={() => setOpen(true)}
      />
      <Dialog open={isOpen} onClose={close} title={appName} place="side">
        <Sidebar onNavigate={close} />
      </Dialog>
    </>
  );
}
