import type { ListColumn, ListDescription } from '@mortise/core/contracts';

/** New values of query parameters. An empty text or list removes one. */
export type QueryChanges = Readonly<Record<string, string | number | readonly string[]>>;

/** The filter of one column. A part that is not set is empty. */
export interface ColumnFilter {
  /** From the operators `eq` and `in`. */
  readonly values: readonly string[];
  readonly gte: string;
  readonly lte: string;
  readonly empty: string;
}

export const NO_FILTER: ColumnFilter = { values: [], gte: '', lte: '', empty: '' };

/** What says where the user is, and nothing about the view: its paging, tenant and running action. */
const POSITION = ['page', 'cursor', 'count', '_tenant', 'bulk'];

/** Reads `a[]=1` and `a[0]=1`, which other programs write, as the repeated parameter `a`. */
export function readParams(search: string): URLSearchParams {
  const entries = [...new URLSearchParams(search)];
  return new URLSearchParams(
    entries.map(([name, value]) => [name.replace(/^(filter\[.+)\[\d*\]$/, '$1'), value]),
  );
}

export function readFilter(params: URLSearchParams, key: string): ColumnFilter {
  const all = (operator: string) => params.getAll(`filter[${key}]${operator}`);
  const listed = all('[in]');
  // A repeated parameter is taken as it is, so that its values may hold commas.
  const oneOf = listed.length === 1 ? listed.flatMap((text) => text.split(',')) : listed;
  return {
    values: [...all(''), ...all('[eq]'), ...oneOf].filter(Boolean),
    gte: all('[gte]')[0] ?? '',
    lte: all('[lte]')[0] ?? '',
    empty: all('[empty]')[0] ?? '',
  };
}

/** The columns that are filtered. A link may also filter by what is no column, such as `id`. */
export function filteredColumns(list: ListDescription, params: URLSearchParams): ListColumn[] {
  const keys = [...params.keys()].flatMap((name) => /^filter\[(\w+)\]/.exec(name)?.[1] ?? []);
  const other = { type: 'id' as const, isSortable: false, isHidden: true, operators: ['eq'] };
  return [...new Set(keys)]
    .filter((key) => isSet(readFilter(params, key)))
    .map(
      (key) => list.columns.find((column) => column.key === key) ?? { ...other, key, label: key },
    );
}

function isSet({ values, gte, lte, empty }: ColumnFilter): boolean {
  return values.length > 0 || !!(gte || lte || empty);
}

/** The changes that replace a column's filter. */
export function filterChanges(column: ListColumn, filter: ColumnFilter): QueryChanges {
  const { values, gte, lte, empty } = filter;
  const name = `filter[${column.key}]`;
  const isSingle = values.length === 1 && column.operators.includes('eq');
  const oneOf = values.some((value) => value.includes(',')) ? values : values.join(',');
  return {
    [name]: isSingle ? values : '',
    [`${name}[eq]`]: '',
    [`${name}[in]`]: isSingle ? '' : oneOf,
    [`${name}[gte]`]: gte,
    [`${name}[lte]`]: lte,
    [`${name}[empty]`]: empty,
  };
}

export function withChanges(params: URLSearchParams, changes: QueryChanges): URLSearchParams {
  const next = new URLSearchParams(params);
  for (const [name, value] of Object.entries(changes)) {
    const [first, ...more] = [value].flat().filter((each) => each !== '');
    if (first === undefined) next.delete(name);
    else next.set(name, String(first));
    for (const each of more) next.append(name, String(each));
  }
  return next;
}

export function filtersByTime(list: ListDescription, params: URLSearchParams): boolean {
  return list.columns.some(
    ({ key, type }) => type === 'timestamp' && isSet({ ...readFilter(params, key), empty: '' }),
  );
}

export function viewerTimeZone(): string {
  return Intl.DateTimeFormat().resolvedOptions().timeZone;
}

/** The time zone in which the page's rows were chosen. A link keeps its sender's. */
export function timeZoneOf(list: ListDescription, params: URLSearchParams): string {
  return params.get('timeZone') || (filtersByTime(list, params) ? 'UTC' : viewerTimeZone());
}

/** The columns that `columns=` names, in its order, or else those that the list does not hide. */
export function shownColumns({ columns }: ListDescription, params: URLSearchParams): ListColumn[] {
  const keys = [...new Set(params.get('columns')?.split(','))];
  const chosen = keys.flatMap((key) => columns.filter((column) => column.key === key));
  return chosen.length > 0 ? chosen : columns.filter(({ isHidden }) => !isHidden);
}

/** What a saved view stores. */
export function viewQuery(params: URLSearchParams): URLSearchParams {
  return new URLSearchParams([...params].filter(([name]) => !POSITION.includes(name)));
}

/** Chooses the same rows from the API as the page shows, although their defaults differ. */
export function rowsQuery(
  list: ListDescription,
  params: URLSearchParams,
  matchesWords: boolean,
): URLSearchParams {
  return withChanges(viewQuery(params), {
    columns: '',
    pageSize: '',
    timeZone: timeZoneOf(list, params),
    match: matchesWords ? 'words' : 'anywhere',
  });
}
