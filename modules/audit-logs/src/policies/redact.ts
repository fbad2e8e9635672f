import { acrossTenants } from '@mortise/db';
import {
  hiddenFieldsOf,
  schemaOf,
  seesAllRows,
  type Table,
  withoutPolicies,
} from '@mortise/db/tooling';
import type { EntryOut } from '../contracts.ts';
import { Entry } from '../models/entry.ts';
import { guardedTables, visibleAmong } from './guarded-tables.ts';

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

type Fields = EntryOut['after'];

/** A value in an event's payload, which may be a record's id. */
interface Mention {
  readonly event: EntryOut;
  readonly key: string;
  readonly id: string;
  readonly isListed: boolean;
}

/** Takes out of the entries, in place, the values that policies hide from the caller. */
export async function redact(entries: readonly EntryOut[]): Promise<void> {
  const tables = guardedTables().filter(
    (table) => !seesAllRows(table) || hiddenFieldsOf(table).length > 0,
  );
  if (tables.length === 0) return;
  const events = entries.filter(({ kind }) => kind === 'event');
  const mentions = events.flatMap((event) => mentionsIn(event, event.after));
  const ofHiddenRows: Mention[] = [];
  for (const table of tables) {
    const hiddenFields = hiddenFieldsOf(table);
    for (const entry of entries) {
      if (entry.kind !== 'change' || entry.entity !== table.fullName) continue;
      entry.before = withoutFields(entry.before, hiddenFields);
      entry.after = withoutFields(entry.after, hiddenFields);
    }
    const ofTable = await mentionsOfTable(table, mentions);
    for (const { event } of ofTable) event.after = withoutKeysAnywhere(event.after, hiddenFields);
    if (seesAllRows(table)) continue;
    const visible = new Set(
      await visibleAmong(
        table,
        ofTable.map(({ id }) => id),
      ),
    );
    ofHiddenRows.push(...ofTable.filter(({ id }) => !visible.has(id)));
  }
  for (const [event, named] of Map.groupBy(ofHiddenRows, ({ event }) => event))
    event.after = onlyIds(named);
}

function mentionsIn(event: EntryOut, value: unknown, key = '', isListed = false): Mention[] {
  if (Array.isArray(value)) return value.flatMap((item) => mentionsIn(event, item, key, true));
  if (value && typeof value === 'object')
    return Object.entries(value).flatMap(([name, item]) => mentionsIn(event, item, name, isListed));
  const isId = typeof value === 'string' || typeof value === 'number';
  return isId ? [{ event, key, id: String(value).toLowerCase(), isListed }] : [];
}

/** A row that is gone is still known by its changes, or by a key such as `ticketId`. */
async function mentionsOfTable(table: Table, mentions: readonly Mention[]): Promise<Mention[]> {
  const uuids = [...new Set(mentions.map(({ id }) => id))].filter((id) => UUID.test(id));
  const known = new Set(uuids.length > 0 ? await knownIds(table, uuids) : []);
  const idKey = new RegExp(`^${table.name.replaceAll('_', '')}Ids?$`, 'i');
  const isOfItsModule = ({ action }: EntryOut) =>
    schemaOf(action.split('.')[0] ?? '') === table.schema;
  return mentions.filter(
    ({ event, key, id }) => known.has(id) || (idKey.test(key) && isOfItsModule(event)),
  );
}

function knownIds(table: Table, ids: string[]): Promise<string[]> {
  // An event of the platform may name any tenant's row.
  return acrossTenants(async () => {
    const stored = await withoutPolicies(() => visibleAmong(table, ids));
    const changes = await Entry.query()
      .distinct('entityId')
      .where({ entity: table.fullName })
      .whereRaw('entity_id = any(?)', [ids]);
    return [...stored, ...changes.map(({ entityId }) => entityId as string)];
  });
}

function onlyIds(mentions: readonly Mention[]): Fields {
  const fields = [...Map.groupBy(mentions, ({ key }) => key)].map(([key, same]) => {
    const ids = same.map(({ id }) => id);
    return [key, ids.length > 1 || same[0]?.isListed ? ids : ids[0]];
  });
  return Object.fromEntries(fields);
}

function withoutFields(fields: Fields, hidden: readonly string[]): Fields {
  return (
    fields && Object.fromEntries(Object.entries(fields).filter(([key]) => !hidden.includes(key)))
  );
}

function withoutKeysAnywhere(fields: Fields, hidden: readonly string[]): Fields {
  return JSON.parse(
    JSON.stringify(fields, (key, value) => (hidden.includes(key) ? undefined : value)),
  );
}
