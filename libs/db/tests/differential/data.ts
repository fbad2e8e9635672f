import * as fc from 'fast-check';

export const idOf = (n) => `00000000-0000-4000-8000-${String(n).padStart(12, '0')}`;

export const NOTES = ['apple', 'Äpfel', 'Banana', 'Zebra', "it's ?", null];
export const CUSTOMERS = {
  live: idOf(101),
  other: idOf(102),
  deleted: idOf(103),
  foreign: idOf(104),
};
export const TAG = idOf(201);
const ORDER_COUNT = 10;

/** Stored orders, and a few that are not. */
export const orderId = fc.integer({ min: 1, max: ORDER_COUNT + 2 }).map(idOf);

const order = fc.record({
  tenant_id: fc.constantFrom('a', 'a', 'a', 'b'),
  note: fc.constantFrom(...NOTES),
  count: fc.nat(3),
  customer: fc.constantFrom('live', 'live', 'other', 'deleted', null),
  is_deleted: fc.constantFrom(false, false, true),
  version: fc.constantFrom(1, 1, 1, 1, 2),
  link: fc.constantFrom('live', 'deleted', null, null, null),
});

export const dataSet = fc
  .array(order, { minLength: ORDER_COUNT, maxLength: ORDER_COUNT })
  .map((rows) => {
    const orders = rows.map((row, index) => ({
      ...row,
      id: idOf(index + 1),
      customer_id: row.customer && CUSTOMERS[row.tenant_id === 'a' ? row.customer : 'foreign'],
    }));
    return {
      customer: Object.entries(CUSTOMERS).map(([name, id]) => ({
        id,
        name,
        tenant_id: name === 'foreign' ? 'b' : 'a',
        is_deleted: name === 'deleted',
      })),
      tag: [{ id: TAG, name: 'tag', tenant_id: 'a' }],
      order: orders.map(({ customer, link, ...row }) => row),
      order_tag: orders
        .filter(({ link, tenant_id }) => link && tenant_id === 'a')
        .map(({ id, link }) => ({
          id,
          order_id: id,
          tag_id: TAG,
          tenant_id: 'a',
          is_deleted: link === 'deleted',
        })),
    };
  });

/** The same tables in the schema `plain`, with no policy and no model. */
export const CREATE_PLAIN_COPY = `
  create schema plain;
  ${['customer', 'tag', 'order', 'order_tag']
    .map((name) => `create table plain."${name}" (like shop."${name}" including all);`)
    .join('\n')}
  alter table plain.order_tag add foreign key (order_id) references plain.order (id)`;

export async function load(client, data) {
  const statements = ['shop', 'plain'].flatMap((schema) => [
    ...Object.keys(data)
      .toReversed()
      .map((name) => `delete from ${schema}."${name}"`),
    ...Object.entries(data).flatMap(([name, rows]) => {
      if (rows.length === 0) return [];
      const columns = Object.keys(rows[0]).join();
      const json = client.escapeLiteral(JSON.stringify(rows));
      return `insert into ${schema}."${name}" (${columns})
        select ${columns} from json_populate_recordset(null::${schema}."${name}", ${json})`;
    }),
  ]);
  await client.query(statements.join(';'));
}

export const storedRows = (schema) => `
  select o.id, o.tenant_id, note, count, customer_id, o.is_deleted, o.version, link.is_deleted as unlinked
  from ${schema}.order o left join ${schema}.order_tag link on link.order_id = o.id order by o.id`;
