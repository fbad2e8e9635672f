import type { ComponentProps, ReactNode } from 'react';
import { type Action, ActionButton } from '../../components/actions/action.tsx';
import { Card } from '../../components/display/card.tsx';
import { Details } from '../../components/display/details.tsx';
import { PageHeader } from '../../components/display/page-header.tsx';
import { type Tab, Tabs } from '../../components/display/tabs.tsx';
import { Button } from '../../components/primitives/button.tsx';
import { useT } from '../../state/translations/use-t.ts';

interface DetailItem {
  /** The name of the field, which has to be unique. */
  label: string;
  /** What to show. A boolean is shown as Yes or No, and an empty value as a dash. */
  value: ReactNode;
}

interface DetailPageProps extends Omit<ComponentProps<typeof PageHeader>, 'children'> {
  /** The buttons beside the heading, such as Edit and Delete. */
  actions?: readonly Action[];
  /** The record's fields, in reading order. */
  items: readonly DetailItem[];
  /** More tabs, such as those of `useSlotTabs`. The fields and `children` are then the first tab. */
  tabs?: readonly Tab[];
  /** What follows the fields, such as a `ChildTable` or `Attachments`. */
  children?: ReactNode;
}

/**
 * The page of one record: its heading, actions and fields, and whatever belongs to it.
 *
 * @example
 * ```tsx
 * import type { OrderOut } from '@mortise/orders/contracts';
 * import { DetailPage } from '@mortise/ui';
 *
 * export default function Show({ order }: { order: OrderOut }) {
 *   return (
 *     <DetailPage
 *       title={order.customerEmail}
 *       actions={[{ label: 'Edit', href: `/orders/${order.id}/edit` }]}
 *       items={[{ label: 'Total', value: order.total }]}
 *     />
 *   );
 * }
 * ```
 */
export function DetailPage({
  actions = [],
  items,
  tabs = [],
  children,
  ...header
}: DetailPageProps): ReactNode {
  const t = useT();
  const show = (value: ReactNode) => {
    if (typeof value === 'boolean') return t(value ? 'core.ui.yes' : 'core.ui.no');
    if ((value ?? '') === '') return <span className="text-muted">–</span>;
    return typeof value === 'string' ? <span className="whitespace-pre-line">{value}</span> : value;
  };
  const content = (
    <div className="flex flex-col gap-6">
      {items.length > 0 && (
        <Card>
          <Details items={items.map(({ label, value }) => [label, show(value)])} />
        </Card>
      )}
      {children}
    </div>
  );
  return (
    <>
      <PageHeader {...header}>
        {actions.map((action) => (
          <HeaderAction key={action.label} {...action} />
        ))}
      </PageHeader>
      <Tabs tabs={[{ label: t('core.ui.details'), content }, ...tabs]} />
    </>
  );
}

/** A plain visit is a link, so that it can be opened in a new tab. */
function HeaderAction(action: Action): ReactNode {
  const { label, href, icon, method = 'get', hidden, confirm, data, danger, onSelect } = action;
  if (!href || method !== 'get' || hidden || confirm || data || danger || onSelect)
    return <ActionButton {...action} />;
  return (
    <Button href={href} icon={icon}>
      {label}
    </Button>
  );
}
