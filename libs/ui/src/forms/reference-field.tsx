import { type ReactNode, useEffect, useState } from 'react';
import { SearchBox } from '../table/table-controls.tsx';
import { type Option, SelectField } from './choice-fields.tsx';
import type { FieldProps } from './form-context.ts';

const PAGE_SIZE = 100;

/** Picks a record from a list endpoint, by its first text. A long list gets a search box. */
export function ReferenceField({ source, ...props }: FieldProps & { source: string }): ReactNode {
  const [search, setSearch] = useState('');
  const [options, setOptions] = useState<Option[]>([]);
  useEffect(() => {
    const controller = new AbortController();
    const labelOf = ({ id, ...rest }: { id: string }) =>
      Object.values(rest).find((value) => value && typeof value === 'string') ?? id;
    fetch(`${source}?${new URLSearchParams({ search, pageSize: String(PAGE_SIZE) })}`, {
      signal: controller.signal,
    })
      .then((response) => response.json())
      .then(({ items }) =>
        setOptions(items.map((item: { id: string }) => ({ value: item.id, label: labelOf(item) }))),
      )
      // Someone who may not read that list can still keep the value that is there.
      .catch(() => {});
    return () => controller.abort();
  }, [source, search]);
  return (
    <>
      <SelectField {...props} options={options} />
      {(search || options.length === PAGE_SIZE) && (
        <SearchBox value={search} onSearch={setSearch} />
      )}
    </>
  );
}
