import type { Reference } from '@mortise/core/contracts';
import { Fragment, type ReactNode } from 'react';
import { Link } from '../../components/primitives/link.tsx';
import { useShell } from '../../state/shell/use-shell.ts';
import { useT } from '../../state/translations/use-t.ts';

interface RecordLabelProps {
  /** The related record, or a list of them. Null and an empty list are shown as a dash. */
  value: Reference | readonly Reference[] | null | undefined;
  /**
   * The name of the records' entity, such as `customers.customer`. Each label links to the entity's
   * `link`, if the user has its permission.
   */
  entity?: string;
  /** Instead of `entity`: the path to link to, in which `:id` stands for the record's id. */
  href?: string;
}

/**
 * Shows related records by their labels, as links if there is a page for them. A record that the
 * user may not read is shown as "No access", without a link.
 *
 * @example
 * ```tsx
 * import type { Reference } from '@mortise/core/contracts';
 * import { RecordLabel } from '@mortise/ui';
 *
 * export function Customer({ customer }: { customer: Reference | null }) {
 *   return <RecordLabel value={customer} entity="customers.customer" />;
 * }
 * ```
 */
export function RecordLabel({ value, entity, href }: RecordLabelProps): ReactNode {
  const t = useT();
  const { links } = useShell();
  const path = href ?? (entity && links?.[entity]);
  const records = [value ?? []].flat();
  if (records.length === 0) return <span className="text-muted">–</span>;
  const show = ({ id, label }: Reference) => {
    if (label === null) return <span className="text-muted italic">{t('core.ui.noAccess')}</span>;
    if (!path) return label;
    return (
      <Link href={path.replace(/:id\b/, encodeURIComponent(id))} className="link">
        {label || t('core.ui.open')}
      </Link>
    );
  };
  return records.map((record, index) => (
    <Fragment key={record.id}>
      {index > 0 && ', '}
      {show(record)}
    </Fragment>
  ));
}
