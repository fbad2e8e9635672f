import { ConstraintError } from '../../errors/errors.ts';

const MAX_PAGE_SIZE = 100;
const MAX_PAGE = 1_000_000;

export interface ListRequest {
  readonly pageSize?: number;
  readonly sort?: string;
  readonly search?: string;
  /** For a model with soft deletes. */
  readonly deleted?: 'only' | 'include';
}

export interface PageRequest extends ListRequest {
  readonly page?: number;
}

export interface CursorRequest extends ListRequest {
  readonly cursor?: string;
}

export interface Page<T> {
  items: T[];
  totalCount: number;
  page: number;
  pageSize: number;
}

export interface CursorPage<T> {
  items: T[];
  nextCursor: string | null;
}

export function pageSizeOf({ pageSize = 20 }: ListRequest): number {
  return within('pageSize', pageSize, MAX_PAGE_SIZE);
}

export function pageNumberOf({ page = 1 }: PageRequest): number {
  return within('page', page, MAX_PAGE);
}

function within(field: string, value: number, max: number): number {
  if (Number.isInteger(value) && value >= 1 && value <= max) return value;
  throw new ConstraintError(
    'invalid',
    [field],
    `${field} must be a whole number from 1 to ${max}.`,
  );
}
