import { Fragment, type ReactNode } from 'react';

interface DetailsProps {
  /** One pair for each row. The labels have to be unique. */
  items: readonly (readonly [label: string, value: ReactNode])[];
}

/** A description list of labels and values in two columns, such as a record's read-only fields. */
export function Details({ items }: DetailsProps): ReactNode {
  return (
    <dl className="grid grid-cols-[auto_1fr] gap-x-6 gap-y-2">
      {items.map(([label, value]) => (
        <Fragment key={label}>
          <dt className="text-muted">{label}</dt>
          <dd className="min-w-0 wrap-anywhere">{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
