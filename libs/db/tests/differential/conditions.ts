import { allOf, anyOf, not } from '@mortise/db';
import * as fc from 'fast-check';
import pg from 'pg';
import { Customer, Order } from '../support/shop.ts';
import { idOf, NOTES, orderId } from './data.ts';

// Each condition is there three times: as a specification, as Objection's calls, and as SQL on `o`.

export const literal = (value) => (value === null ? 'null' : pg.escapeLiteral(String(value)));
export const VISIBLE = { live: 'not is_deleted', withDeleted: 'true', onlyDeleted: 'is_deleted' };
export const visibility = fc.constantFrom('live', 'live', 'withDeleted', 'onlyDeleted');
export const seeing = (query, seen) => (seen === 'live' ? query : query[seen]());

const leaf = (sql, apply) => ({ sql, specification: apply, objection: apply });
const note = fc.constantFrom(...NOTES.filter(Boolean));
const operator = fc.constantFrom('=', '<', '>=', '<>');
const PADDING = Array.from({ length: 120 }, (_, n) => idOf(1000 + n));

const simple = fc.oneof(
  fc.constant(leaf('true', () => {})),
  fc.constant(leaf('note is null', (query) => query.whereNull('note'))),
  fc
    .tuple(operator, fc.nat(3))
    .map(([sign, n]) => leaf(`count ${sign} ${n}`, (query) => query.where('count', sign, n))),
  fc
    .tuple(operator, note)
    .map(([sign, text]) =>
      leaf(`note collate "und-x-icu" ${sign} ${literal(text)}`, (query) =>
        query.where('note', sign, text),
      ),
    ),
  fc
    .nat(3)
    .map((n) =>
      leaf(`count = ${n} or note = 'Zebra'`, (query) =>
        query.where('count', n).orWhere('note', 'Zebra'),
      ),
    ),
  fc.constant(leaf(`note in ('apple', 'Äpfel')`, (query) => query.search('AP', ['note']))),
  fc
    .tuple(fc.array(orderId, { maxLength: 6 }), fc.boolean(), fc.boolean())
    .map(([ids, isLong, isNegated]) =>
      leaf(`${isNegated ? 'not' : ''} o.id = any('{${ids}}')`, (query) =>
        query[isNegated ? 'whereNotIn' : 'whereIn'](
          'shop.order.id',
          isLong ? [...ids, ...PADDING] : ids,
        ),
      ),
    ),
  visibility.map((seen) =>
    leaf(
      `exists (select from plain.customer where id = o.customer_id and ${VISIBLE[seen]} and in_scope(tenant_id))`,
      (query) =>
        query.whereExists(
          seeing(Customer.query(), seen).whereColumn('shop.customer.id', 'shop.order.customerId'),
        ),
    ),
  ),
  visibility.map((seen) =>
    leaf(
      `o.id in (select id from plain.order where ${VISIBLE[seen]} and in_scope(tenant_id) order by count, id limit 4)`,
      (query) =>
        query.whereIn(
          'shop.order.id',
          seeing(Order.query(), seen).select('id').orderBy(['count', 'id']).limit(4),
        ),
    ),
  ),
);

/** An option in a place where it cannot apply. */
const misplaced = fc
  .constantFrom(
    (query) => query.onlyDeleted(),
    (query) => query.limit(1),
    (query) => query.forUpdate(),
  )
  .map((option) => ({ ...leaf('true', (query) => query.where(option)), isRefused: true }));

const grouped = (part) => (group) => group.whereRaw('true').where(part.objection);

export const { condition } = fc.letrec((tie) => {
  const pair = fc.tuple(tie('condition'), tie('condition'));
  return {
    condition: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: simple, weight: 30 },
      { arbitrary: misplaced, weight: 1 },
      {
        weight: 6,
        arbitrary: pair.map(([a, b]) => ({
          sql: `(${a.sql}) and (${b.sql})`,
          specification: allOf(a.specification, b.specification),
          objection: (query) => query.where(grouped(a)).where(grouped(b)),
          isRefused: a.isRefused || b.isRefused,
        })),
      },
      {
        weight: 8,
        arbitrary: pair.map(([a, b]) => ({
          sql: `(${a.sql}) or (${b.sql})`,
          specification: anyOf(a.specification, b.specification),
          objection: (query) => query.where(grouped(a)).orWhere(grouped(b)),
          isRefused: a.isRefused || b.isRefused,
        })),
      },
      {
        weight: 4,
        arbitrary: tie('condition').map((part) => ({
          sql: `not (${part.sql})`,
          specification: not(part.specification),
          objection: (query) => query.whereNot(grouped(part)),
          isRefused: part.isRefused,
        })),
      },
    ),
  };
});
