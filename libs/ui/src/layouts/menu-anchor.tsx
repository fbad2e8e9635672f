import type { MenuLink } from '@mortise/core/contracts';
import type { ReactNode } from 'react';
import { Icon, type IconName } from '../components/primitives/icon.tsx';
import { Link } from '../components/primitives/link.tsx';
import { useMenuTrail } from '../state/shell/use-menu-trail.ts';

type Target = Omit<MenuLink, 'icon'> & { icon?: IconName };

export function MenuAnchor({
  link: { href, label, icon },
  onClick,
}: {
  link: Target;
  onClick?: () => void;
}): ReactNode {
  const Anchor = href.startsWith('/') ? Link : 'a';
  return (
    <Anchor
      href={href}
      onClick={onClick}
      aria-current={useMenuTrail().current?.href === href ? 'page' : undefined}
      className="flex items-center gap-2.5 rounded-control px-2.5 py-2 font-medium text-muted hover:bg-subtle hover:text-ink aria-[current]:bg-primary/10 aria-[current]:text-primary"
    >
      {icon && <Icon name={icon} />}
      <span className="truncate">{label}</span>
    </Anchor>
  );
}

export function menuAction({ href, label, icon }: MenuLink): {
  label: string;
  icon?: IconName;
  href?: string;
  onSelect?: () => void;
} {
  return href.startsWith('/')
    ? { label, icon, href }
    : { label, icon, onSelect: () => location.assign(href) };
}
