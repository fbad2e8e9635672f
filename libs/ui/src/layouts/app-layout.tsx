import { usePage } from '@inertiajs/react';
import { Direction } from 'radix-ui';
import { type ReactNode, useEffect, useRef } from 'react';
import { ConfirmDialog } from '../components/overlays/confirm.tsx';
import { Toasts } from '../components/overlays/toasts.tsx';
import { Link } from '../components/primitives/link.tsx';
import { useShell } from '../state/shell/use-shell.ts';
import { useT } from '../state/translations/use-t.ts';
import { CommandPalette } from './command-palette.tsx';
import { Drawer, Sidebar } from './sidebar.tsx';
import { NavbarLinks, ThemeMenu, UserMenu } from './top-bar.tsx';

/** Everything around a page. It stays mounted from visit to visit. */
export function AppLayout({ children }: { children: ReactNode }): ReactNode {
  const t = useT();
  const { language, direction, tenant } = useShell();
  const { props, component } = usePage();
  const isPublic = props.layout === 'public';
  const main = useRef<HTMLElement>(null);
  const shownPage = useRef(component);

  useEffect(() => {
    Object.assign(document.documentElement, { lang: language, dir: direction });
  }, [language, direction]);

  // As after a full load, the keyboard and screen readers start at the new page.
  useEffect(() => {
    if (shownPage.current !== component && !main.current?.contains(document.activeElement))
      main.current?.focus({ preventScroll: true });
    shownPage.current = component;
  }, [component]);

  return (
    <Direction.Provider dir={direction}>
      <a
        href="#main"
        className="fixed start-2 top-2 z-50 -translate-y-20 rounded-control bg-surface p-3 focus:translate-y-0"
      >
        {t('core.ui.skipToContent')}
      </a>
      <div className="flex min-h-dvh">
        {!isPublic && (
          <aside className="sticky top-0 hidden h-dvh w-60 shrink-0 flex-col gap-4 overflow-y-auto border-e bg-surface p-3 lg:flex">
            <Brand />
            <Sidebar />
          </aside>
        )}
        <div className="flex min-w-0 flex-1 flex-col">
          <header className="sticky top-0 z-30 flex h-14 items-center gap-2 border-b bg-surface px-3 sm:px-6">
            {isPublic ? (
              <Brand />
            ) : (
              <>
                <Drawer />
                <CommandPalette />
              </>
            )}
            <div className="flex-1" />
            <NavbarLinks />
            {tenant && !isPublic && (
              <span className="truncate rounded-control bg-subtle px-2.5 py-1 font-medium">
                {tenant.name}
              </span>
            )}
            <ThemeMenu />
            <UserMenu />
          </header>
          <main
            id="main"
            ref={main}
            tabIndex={-1}
            className={`mx-auto flex w-full flex-col gap-6 p-4 outline-none sm:p-8 ${isPublic ? 'max-w-lg sm:pt-16' : 'max-w-6xl'}`}
          >
            {children}
          </main>
        </div>
      </div>
      <ConfirmDialog />
      <Toasts />
    </Direction.Provider>
  );
}

function Brand(): ReactNode {
  const { appName } = useShell();
  return (
    <Link
      href="/"
      className="flex min-w-0 shrink-0 items-center gap-2.5 px-2 py-1 text-base font-semibold"
    >
      <svg aria-hidden="true" viewBox="0 0 16 16" className="size-5 shrink-0 fill-primary">
        <path d="M1 2h14v12H1V2m5 0v6h4V2" />
      </svg>
      <span className="truncate">{appName}</span>
    </Link>
  );
}
