import { Icon, Link, PageHeader, useShell, useT } from '@mortise/ui';
import type { ReactNode } from 'react';

export default function Hub(): ReactNode {
  const t = useT();
  const links = useShell().menus.adminSidebar.filter(({ href }) => href !== '/admin');
  return (
    <>
      <PageHeader title={t('core.ui.administration')} description={t('admin.hub.intro')} />
      <ul className="grid gap-4 sm:grid-cols-2 xl:grid-cols-3">
        {links.map(({ href, label, icon }) => (
          <li key={href}>
            <Link
              href={href}
              className="flex items-center gap-3 rounded-panel border bg-surface p-4 font-medium shadow-xs hover:border-primary"
            >
              <span className="rounded-control bg-primary/10 p-2.5 text-primary">
                <Icon name={icon ?? 'box'} />
              </span>
              {label}
            </Link>
          </li>
        ))}
      </ul>
    </>
  );
}
