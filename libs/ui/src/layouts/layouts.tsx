import type { ComponentType, ReactNode } from 'react';

/** The parts that a layout arranges. It may leave any out, or build its own from `useShell()`. */
export interface LayoutProps {
  /** The page, in the document's `<main>`. */
  readonly children: ReactNode;
  /** The logo and the app's name, as a link to the home page. */
  readonly brand: ReactNode;
  /** The links of the app's sidebar, or of the admin area's. */
  readonly menu: ReactNode;
  /** A button that opens that menu in a drawer. It is hidden on wide screens. */
  readonly drawer: ReactNode;
  /** The button of the command palette, which also listens for its shortcut. */
  readonly search: ReactNode;
  /** The top bar's links, the tenant's name, and the menus of the theme and the user. */
  readonly toolbar: ReactNode;
}

/** A component for each kind of layout that a view can name. */
export interface Layouts {
  /** Around the pages of signed-in users. */
  readonly app: ComponentType<LayoutProps>;
  /** Around the pages below `/admin`. */
  readonly admin: ComponentType<LayoutProps>;
  /** Around public pages, such as sign-in. */
  readonly public: ComponentType<LayoutProps>;
}

const HEADER = 'sticky top-0 z-30 flex h-14 items-center gap-2 border-b bg-surface px-3 sm:px-6';

function SidebarLayout({ children, brand, menu, drawer, search, toolbar }: LayoutProps): ReactNode {
  return (
    <div className="flex min-h-dvh">
      <aside className="sticky top-0 hidden h-dvh w-60 shrink-0 flex-col gap-4 overflow-y-auto border-e bg-surface p-3 lg:flex">
        {brand}
        {menu}
      </aside>
      <div className="flex min-w-0 flex-1 flex-col">
        <header className={HEADER}>
          {drawer}
          {search}
          <div className="flex-1" />
          {toolbar}
        </header>
        <div className="mx-auto w-full max-w-6xl p-4 sm:p-8">{children}</div>
      </div>
    </div>
  );
}

function PublicLayout({ children, brand, toolbar }: LayoutProps): ReactNode {
  return (
    <div className="min-h-dvh">
      <header className={HEADER}>
        {brand}
        <div className="flex-1" />
        {toolbar}
      </header>
      <div className="mx-auto w-full max-w-lg p-4 sm:p-8 sm:pt-16">{children}</div>
    </div>
  );
}

export const BUILT_IN_LAYOUTS: Layouts = {
  app: SidebarLayout,
  admin: SidebarLayout,
  public: PublicLayout,
};
