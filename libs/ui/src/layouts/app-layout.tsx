import { usePage } from '@inertiajs/react';
import { Direction } from 'radix-ui';
import { type ReactNode, useEffect, useRef } from 'react';
import { ConfirmDialog } from '../components/overlays/confirm.tsx';
import { Toasts } from '../components/overlays/toasts.tsx';
import { Link } from '../components/primitives/link.tsx';
import { useShell } from '../state/shell/use-shell.ts';
import { useT } from '../state/translations/use-t.ts';
import { CommandPalette } from './command-palette.tsx';
import { BUILT_IN_LAYOUTS, type Layouts } from './layouts.tsx';
import { Drawer, Sidebar } from './sidebar.tsx';
import { Toolbar } from './top-bar.tsx';

interface AppLayoutProps {
  children: ReactNode;
  layouts?: Partial<Layouts>;
}

/** Everything around a page. It stays mounted from visit to visit. */
export function AppLayout({ children, layouts }: AppLayoutProps): ReactNode {
  const t = useT();
  const { language, direction } = useShell();
  const { props, component } = usePage();
  const kind = props.layout as keyof Layouts;
  const Layout = layouts?.[kind] ?? BUILT_IN_LAYOUTS[kind] ?? BUILT_IN_LAYOUTS.app;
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
      <Layout
        brand={<Brand />}
        menu={<Sidebar />}
        drawer={<Drawer />}
        search={<CommandPalette />}
        toolbar={<Toolbar showsTenant={kind !== 'public'} />}
      >
        <main
          id="main"
          ref={main}
          tabIndex={-1}
          className="flex min-w-0 flex-col gap-6 outline-none"
        >
          {children}
        </main>
      </Layout>
      <ConfirmDialog />
      <Toasts />
    </Direction.Provider>
  );
}

function Brand(): ReactNode {
  const { appName, logo } = useShell();
  return (
    <Link
      href="/"
      className="flex min-w-0 shrink-0 items-center gap-2.5 px-2 py-1 text-base font-semibold"
    >
      {logo ? (
        <img src={logo} alt="" className="h-6 max-w-24 shrink-0 object-contain" />
      ) : (
        <svg aria-hidden="true" viewBox="0 0 16 16" className="size-5 shrink-0 fill-primary">
          <path d="M1 2h14v12H1V2m5 0v6h4V2" />
        </svg>
      )}
      <span className="truncate">{appName}</span>
    </Link>
  );
}
