import type { Knex } from 'knex';
import { UnsupportedQueryError } from '../../errors/errors.ts';
import { isSql } from '../../schema/columns/column-value.ts';
import { foreignKnexRefusal, refuseAsync, refuseMethods } from '../refused-methods.ts';
import { PostgresBuilder } from './internals.ts';

/** Knex's query builder, made strict where Knex would ignore or round an argument. */
export class StrictBuilder extends PostgresBuilder {
  override clone(): this {
    return Object.assign(super.clone(), { _timeout: this._timeout });
  }

  override limit(count: unknown, options?: unknown): this {
    return count === undefined || count === null
      ? this
      : super.limit(checkedCount('limit', count), options);
  }

  override offset(count: unknown, options?: unknown): this {
    const needsNoCheck = count === undefined || count === null || isSql(count);
    return super.offset(needsNoCheck ? count : checkedCount('offset', count), options);
  }

  override timeout(ms: unknown, options?: unknown): this {
    return super.timeout(checkedTimeout(ms), options);
  }

  override skipLocked(): this {
    return this.#asRead(() => super.skipLocked());
  }

  override noWait(): this {
    return this.#asRead(() => super.noWait());
  }

  override whereWrapped(group: unknown): this {
    refuseAsync(group);
    return super.whereWrapped(group);
  }

  increment(column: string | Record<string, unknown>, amount: unknown = 1): this {
    return this.#count('+', column, amount);
  }

  decrement(column: string | Record<string, unknown>, amount: unknown = 1): this {
    return this.#count('-', column, amount);
  }

  /** `knex.transaction` hands over this very Knex, and the scope knows the transaction. */
  transacting(transaction: Knex | undefined): this {
    if (transaction?.client !== this.client) throw foreignKnexRefusal('transacting');
    return this;
  }

  /** Knex allows some calls on a read only, which here hold for the rows that a write picks too. */
  #asRead(call: () => this): this {
    const method = this._method;
    this._method = 'select';
    try {
      return call();
    } finally {
      this._method = method;
    }
  }

  /** Knex would read the amount as a float, which loses digits of a bigint or a decimal. */
  #count(sign: '+' | '-', column: string | Record<string, unknown>, amount: unknown): this {
    const amounts = typeof column === 'string' ? { [column]: amount } : column;
    const sums = Object.entries(amounts).map(([name, each]) => [
      name,
      this.client.raw(`?? ${sign} ?`, [name, each]),
    ]);
    this._method = 'update';
    this._single.counter = { ...this._single.counter, ...Object.fromEntries(sums) };
    return this;
  }
}

refuseMethods(StrictBuilder.prototype);

/** Zero and nothing both mean no timeout, as in Knex. */
export function checkedTimeout(ms: unknown): number | undefined {
  if (ms === undefined || ms === null) return undefined;
  if (typeof ms === 'number' && ms >= 0) return ms;
  throw new UnsupportedQueryError('timeout() takes a number of milliseconds.');
}

function checkedCount(method: string, count: unknown): number {
  const rows = typeof count === 'object' || count === '' ? Number.NaN : Math.trunc(Number(count));
  if (rows >= 0 && Number.isSafeInteger(rows)) return rows;
  throw new UnsupportedQueryError(`${method}() takes a number of rows, from 0.`);
}
