import type { ModuleIconName } from '../../kernel/names/names.ts';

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
  | 'users'
  | ModuleIconName;

/** A menu entry as the browser gets it: one that the caller may see, translated. */
export interface MenuLink {
  /** The translated text. */
  readonly label: string;
  /** A path of the app, or an absolute URL. */
  readonly href: string;
  /** The icon beside the text. */
  readonly icon?: IconName;
  /** The translated heading under which it is listed. */
  readonly group?: string;
  /** Submits to an action instead of visiting a page. */
  readonly method?: 'post';
}

export type Menus = Record<MenuSection, MenuLink[]>;

/** A module's contribution to a slot, as the browser gets it. */
export interface SlotEntry {
  /** The slot's name. */
  readonly slot: string;
  /** The component, as `<module>/<file in src/slots>`. */
  readonly component: string;
  /** The translated label, for a slot that is rendered as tabs. */
  readonly label?: string;
}

export interface ModuleAssets {
  readonly entry?: string;
  readonly styles: readonly string[];
  readonly catalog: string;
  readonly icons?: Readonly<Record<string, string>>;
}

/** The data that all pages share. It is sent once, and again only when it has changed. */
export interface Shell {
  /** `MORTISE_APP_NAME`. */
  readonly appName: string;
  /** The URL of the host's logo, if it has one. */
  readonly logo?: string;
  /** The signed-in user, or null. */
  readonly user: { readonly id: string; readonly name: string; readonly email?: string } | null;
  /** The current tenant. Null while tenancy is off. */
  readonly tenant: { readonly id: string; readonly name: string } | null;
  /** The permissions that the user holds, with wildcards expanded. */
  readonly permissions: readonly string[];
  /** The keys of the feature flags that are on. */
  readonly flags: readonly string[];
  /** The entries that the user may see, by section. */
  readonly menus: Menus;
  /** The slot contributions that the user may see. */
  readonly slots: readonly SlotEntry[];
  /** The link of each referenced entity that the user may open, by its name. `:id` stands for the id. */
  readonly links?: Readonly<Record<string, string>>;
  /** The language of the page. */
  readonly language: string;
  /** Every language that some module ships. */
  readonly languages: readonly string[];
  /** The writing direction of `language`. */
  readonly direction: 'ltr' | 'rtl';
  /** The URLs of each module's script, styles, messages and icons. */
  readonly modules: Readonly<Record<string, ModuleAssets>>;
}

/** A short notice that appears over the page. */
export interface Toast {
  /** Decides its colour. */
  readonly kind: 'success' | 'error';
  /** The translated text. */
  readonly message: string;
}
