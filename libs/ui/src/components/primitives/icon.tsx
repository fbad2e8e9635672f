import type { MenuLink } from '@mortise/core/contracts';
import {
  ArrowDown,
  ArrowLeft,
  ArrowUp,
  Bookmark,
  Box,
  Building2,
  Calendar,
  ChartColumn,
  Check,
  ChevronLeft,
  ChevronRight,
  Clock,
  Columns3,
  Copy,
  Ellipsis,
  File,
  Flag,
  Folder,
  Gauge,
  History,
  House,
  Inbox,
  KeyRound,
  Languages,
  List,
  ListFilter,
  LogOut,
  Mail,
  Menu,
  Plus,
  Search,
  Settings,
  Shield,
  ShoppingCart,
  SunMoon,
  Tag,
  Trash2,
  Upload,
  User,
  Users,
  X,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { assetsOf } from '../../state/shell/module-assets.ts';
import { useShell } from '../../state/shell/use-shell.ts';
import { classes } from './classes.ts';

const ICONS = {
  back: ArrowLeft,
  bookmark: Bookmark,
  box: Box,
  building: Building2,
  calendar: Calendar,
  cart: ShoppingCart,
  chart: ChartColumn,
  check: Check,
  clock: Clock,
  close: X,
  columns: Columns3,
  copy: Copy,
  down: ArrowDown,
  file: File,
  filter: ListFilter,
  flag: Flag,
  folder: Folder,
  gauge: Gauge,
  history: History,
  home: House,
  inbox: Inbox,
  key: KeyRound,
  language: Languages,
  list: List,
  mail: Mail,
  menu: Menu,
  more: Ellipsis,
  next: ChevronRight,
  plus: Plus,
  previous: ChevronLeft,
  search: Search,
  settings: Settings,
  shield: Shield,
  signOut: LogOut,
  tag: Tag,
  theme: SunMoon,
  trash: Trash2,
  up: ArrowUp,
  upload: Upload,
  user: User,
  users: Users,
};

export type IconName = keyof typeof ICONS | NonNullable<MenuLink['icon']>;

interface IconProps {
  /** A built-in icon, or a module's own as `<module>/<file in src/icons>`. */
  name: IconName;
  /** More CSS classes, for example for another size or colour. */
  className?: string;
}

/**
 * A decorative icon of 16 pixels, which screen readers skip. Icons that point forward or back are
 * mirrored in right-to-left languages.
 */
export function Icon({ name, className }: IconProps): ReactNode {
  if (name?.includes('/')) return <ModuleIcon name={name} className={className} />;
  const Shape = ICONS[name as keyof typeof ICONS] ?? Box;
  const isDirectional = /^(back|next|previous|signOut)$/.test(name);
  return (
    <Shape
      aria-hidden
      size={16}
      className={classes('shrink-0', isDirectional && 'rtl:rotate-180', className)}
    />
  );
}

/** As a mask, so that it takes the colour of the text, and no script in it can run. */
function ModuleIcon({ name, className }: IconProps): ReactNode {
  const [module = '', ...file] = name.split('/');
  const url = assetsOf(useShell(), module)?.icons?.[file.join('/')];
  if (!url) return <Icon name="box" className={className} />;
  return (
    <svg
      aria-hidden="true"
      width={16}
      height={16}
      style={{ mask: `url("${url}") center / contain no-repeat` }}
      className={classes('shrink-0 bg-current forced-color-adjust-none', className)}
    />
  );
}
