/** How a list sorts, filters and searches a table. The table's list indexes follow from it. */
export interface Listing {
  /** The columns to sort by. */
  readonly sortable: readonly string[];
  /** The columns and relations to filter by. */
  readonly filterable: readonly string[];
  /** The columns to search in. */
  readonly searchable: readonly string[];
  /** Where it is given, whether a column gets indexes. Default: if every value fits into one. */
  readonly indexed?: Readonly<Record<string, boolean | undefined>>;
}
