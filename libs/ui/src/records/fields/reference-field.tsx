import { type ReactNode, useEffect, useState } from 'react';
import type { Option } from '../../components/inputs/option.ts';
import { SearchBox } from '../../components/inputs/search-box.tsx';
import { addressOf } from '../../state/urls/base-path.ts';
import { SelectField } from './choice-fields.tsx';
import type { FieldProps } from './use-field.ts';

const PAGE_SIZE = 100;

/** Picks a record from a list endpoint, by its first text. A long list gets a search box. */
export function ReferenceField({ source, ...props }: FieldProps & { source: string }): ReactNode {
  const [search, setSearch] = useState('');
  const [options, setOptions] = useState<Option[]>([]);
  useEffect(() => {
    const controller = new AbortController();
    fetch(`${addressOf(source)}?${new URLSearchParams({ search, pageSize: String(PAGE_SIZE) })}`, {
      signal: controller.signal,
    })
      .then((response) => response.json())
      .then((list) => setOptions((list.items ?? list).map(optionOf)))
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

function optionOf({ id, slug, ...rest }: Record<string, string>): Option {
  const value = id ?? slug ?? '';
  return {
    value,
    label: Object.values(rest).find((text) => text && typeof text === 'string') ?? value,
  };
}
