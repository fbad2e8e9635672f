export type MenuSection = 'navbar' | 'userDropdown' | 'adminSidebar' | 'appSidebar';
export type Layout = 'app' | 'admin' | 'public';

export type IconName =
  | 'box'
  | 'building'
  | 'calendar'
  | 'cart'
  | 'chart'
  | 'clock'
  | 'file'
  | 'flag'
  | 'folder'
  | 'gauge'
  | 'history'
  | 'home'
  | 'key'
  | 'language'
  | 'list'
  | 'mail'
  | 'settings'
  | 'shield'
  | 'signOut'
  | 'tag'
  | 'user'
  | 'users';

export interface MenuLink {
  readonly label: string;
  readonly href: string;
  readonly icon?: IconName;
  readonly group?: string;
  readonly method?: 'post';
}

export type Menus = Record<MenuSection, MenuLink[]>;

export interface SlotEntry {
  readonly slot: string;
  readonly component: string;
  readonly label?: string;
}

export interface ModuleAssets {
  readonly entry?: string;
  readonly styles: readonly string[];
  readonly catalog: string;
}

/** What every page knows. It travels once, and again only when it has changed. */
export interface Shell {
  readonly appName: string;
  readonly user: { readonly id: string; readonly name: string; readonly email?: string } | null;
  /** Null while tenancy is off. */
  readonly tenant: { readonly id: string; readonly name: string } | null;
  readonly permissions: readonly string[];
  readonly flags: readonly string[];
  readonly menus: Menus;
  readonly slots: readonly SlotEntry[];
  readonly language: string;
  readonly languages: readonly string[];
  readonly direction: 'ltr' | 'rtl';
  readonly modules: Readonly<Record<string, ModuleAssets>>;
}

export interface Toast {
  readonly kind: 'success' | 'error';
  readonly message: string;
}
