import type { Page } from '@mortise/db';
import { defineContract } from '../../kernel/injection/contract.ts';
import type { List } from './define-list.ts';
import type { ListDescription, ListPage } from './description.ts';
import type { ListRequest, ListSelection } from './query-schemas.ts';

interface BatchOptions {
  /** The most rows in a batch, up to 5,000. Default: 1,000. */
  readonly size?: number;
  /** The `nextCursor` of an earlier batch, to go on from there. Default: the start. */
  readonly cursor?: string;
}

/**
 * Reads and changes the rows of lists as the caller. Each method throws a `ForbiddenError` if they
 * lack the list's permission, or that of the action.
 */
export interface Lists {
  /** The lists of all modules, whoever may read them. */
  readonly all: readonly List[];
  /**
   * Returns the list of this name.
   *
   * @throws NotFoundError if there is none.
   */
  get(name: string): List;
  /** What the list offers to the caller, in their language. */
  describe(list: List): ListDescription;
  /** Reads a page with the list's description, for the prop that `list.props` declares. */
  show<Row>(list: List<Row>, query: ListRequest): Promise<ListPage<Row>>;
  /** Reads a page. Its rows may have more fields than the list has columns. */
  read<Row>(list: List<Row>, request: Partial<ListRequest>): Promise<Page<Row>>;
  /** Reads all rows of a selection by cursor. It goes on as the caller while a response streams. */
  batches<Row>(
    list: List<Row>,
    selection: ListSelection,
    options?: BatchOptions,
  ): AsyncIterable<{ items: Row[]; nextCursor: string | null }>;
  /**
   * Runs `delete`, `restore` or one of the list's `actions` on a row.
   *
   * @throws NotFoundError if the list has no such action, or the caller sees no such row.
   * @throws ForbiddenError if the row's policy does not allow it.
   */
  run(list: List, action: string, id: string): Promise<void>;
  /**
   * Validates the values, creates a row through the list's `create`, and returns what that returns.
   *
   * @throws InvalidError with translated messages by field.
   */
  create(list: List, values: unknown): Promise<unknown>;
  /**
   * Validates the values, changes a row through the list's `update`, and returns what that returns.
   *
   * @throws InvalidError with translated messages by field.
   */
  update(list: List, id: string, values: unknown): Promise<unknown>;
}

/** Injects the reading and changing of lists from `defineList`. Every app has it. */
export const Lists = defineContract<Lists>('core.lists');
