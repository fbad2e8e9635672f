import { Head } from '@inertiajs/react';
import type { ReactNode } from 'react';
import { useMenuTrail } from '../../state/shell/use-menu-trail.ts';
import { useT } from '../../state/translations/use-t.ts';
import { Icon } from '../primitives/icon.tsx';
import { Link } from '../primitives/link.tsx';

interface Breadcrumb {
  /** The text of the link. */
  label: string;
  /** The path of the parent page. */
  href: string;
}

interface PageHeaderProps {
  /** The page's heading, and the title of the browser tab. */
  title: string;
  /** A line below the heading. */
  description?: string;
  /**
   * The breadcrumbs before this page. Default: the menu entries whose paths are above the current
   * path.
   */
  parents?: readonly Breadcrumb[];
  /** The page's main actions, shown beside the heading. */
  children?: ReactNode;
}

/**
 * The top of a page: breadcrumbs, heading and main actions. It also sets the document's title.
 *
 * @example
 * ```tsx
 * import { Button, PageHeader } from '@mortise/ui';
 *
 * export const header = (
 *   <PageHeader title="Orders" description="Everything that customers have ordered">
 *     <Button href="/orders/create" variant="primary">New order</Button>
 *   </PageHeader>
 * );
 * ```
 */
export function PageHeader({ title, description, parents, children }: PageHeaderProps): ReactNode {
  const t = useT();
  const { above } = useMenuTrail();
  const crumbs = parents ?? above;
  return (
    <div className="flex flex-wrap items-end justify-between gap-4">
      <Head title={title} />
      <div className="min-w-0">
        {crumbs.length > 0 && (
          <nav aria-label={t('core.ui.breadcrumbs')} className="mb-1.5">
            <ol className="flex flex-wrap items-center gap-1 text-muted">
              {crumbs.map(({ label, href }) => (
                <li key={href} className="flex items-center gap-1">
                  <Link href={href} className="hover:text-ink hover:underline">
                    {label}
                  </Link>
                  <Icon name="next" className="size-3.5" />
                </li>
              ))}
              <li aria-current="page" className="wrap-anywhere">
                {title}
              </li>
            </ol>
          </nav>
        )}
        <h1 className="text-2xl font-semibold tracking-tight wrap-anywhere">{title}</h1>
        {description && <p className="mt-1 text-muted wrap-anywhere">{description}</p>}
      </div>
      {children && <div className="flex flex-wrap gap-2">{children}</div>}
    </div>
  );
}
