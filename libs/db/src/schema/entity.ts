/** A kind of record that other modules may refer to, as `defineEntity` returns it. */
export interface EntityType {
  /** The full name of its table, such as `customers.customer`. */
  readonly name: string;
  /** The field that names a record for people. */
  readonly label?: string;
  /** The fields in which a picker searches. Default: the label. */
  readonly search?: readonly string[];
  /** The path of a record's page, with `:id` for its id. */
  readonly link?: string;
  /** The permission that a caller needs to read labels and to search. Default: none. */
  readonly permission?: string;
  /** The type of the columns that refer to it. Use `text` for ids that are not UUIDs. Default: `uuid`. */
  readonly idType?: 'uuid' | 'text';
}

/** A related record as people see it. */
export interface Reference {
  /** The record's id. */
  id: string;
  /** Its label, or null if the caller may not read it. */
  label: string | null;
}

/** What a picker asks for. */
export interface ChoiceRequest {
  /** Text to find, ignoring letter case and accents. */
  readonly search?: string;
  /** The `nextCursor` of the previous page. */
  readonly cursor?: string;
  /** Choices in a page, from 1 to 100. Default: 20. */
  readonly pageSize?: number;
}

/** Serves an entity that is not one table, such as a tenant's members. */
export interface EntitySource {
  find(ids: readonly string[], options: { lock: boolean }): Promise<Reference[]>;
  search(
    request: ChoiceRequest & { pageSize: number },
  ): Promise<{ items: Reference[]; nextCursor: string | null }>;
}
