import { type ReactNode, useEffect, useState } from 'react';
import type { Option } from '../../components/inputs/option.ts';
import { SearchBox } from '../../components/inputs/search-box.tsx';
import { withQuery } from '../../state/urls/with-query.ts';
import { SelectField } from './choice-fields.tsx';
import type { FieldProps } from './use-field.ts';

const PAGE_SIZE = 100;

interface ReferenceFieldProps extends FieldProps {
  /**
   * The path of a list endpoint, which may have a query string. It receives `search` and
   * `pageSize`, and returns a page or an array.
   */
  source: string;
}

/**
 * A form field for picking a record from a list endpoint. The value is the record's `id` or `slug`,
 * and its first other text is the label. A list of 100 or more gets a search box. For a relation,
 * use `RecordPicker`.
 *
 * @throws `Error` if it is rendered outside a `Form`.
 */
export function ReferenceField({ source, ...props }: ReferenceFieldProps): ReactNode {
  const [search, setSearch] = useState('');
  const [options, setOptions] = useState<Option[]>([]);
  useEffect(() => {
    const controller = new AbortController();
    fetch(withQuery(source, { search, pageSize: PAGE_SIZE }), {
      signal: controller.signal,
    })
      .then((response) => response.json())
      .then((list) => setOptions((list.items ?? list).map(optionOf)))
      // A user who may not read the list can still save the current value.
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
