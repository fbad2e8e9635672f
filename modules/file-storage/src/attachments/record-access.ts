import { type Access, ForbiddenError, NotFoundError } from '@mortise/core';
import { currentKnex } from '@mortise/db';
import { allowedActions, findTable, isInstalled } from '@mortise/db/tooling';
import type { AttachmentField } from '../contracts.ts';

/** The columns that tie an attachment to a field of a record. */
export interface Owner {
  readonly entity: string;
  readonly recordId: string;
  readonly field: string;
}

export async function requireViewable(
  access: Access,
  target: AttachmentField,
): Promise<{ owner: Owner; canEdit: boolean }> {
  const { view, edit } = declarationOf(target);
  access.require(view);
  const { owner, isChangeable } = await findRecord(target);
  return { owner, canEdit: isChangeable && access.can(edit) };
}

export async function requireEditable(access: Access, target: AttachmentField): Promise<Owner> {
  const { view, edit } = declarationOf(target);
  // A caller with neither permission must not learn whether the record exists.
  if (!access.can(view)) access.require(edit);
  const { owner, isChangeable } = await findRecord(target);
  access.require(edit);
  if (!isChangeable) throw new ForbiddenError('file-storage.errors.recordReadOnly');
  return owner;
}

/** Makes a change or a deletion of the record wait until this unit of work ends. */
export async function lockRecord({ entity, recordId, field }: Owner): Promise<void> {
  const { table } = declarationOf({ entity, field });
  await currentKnex(table.schema)(entity).select('id').where({ id: recordId }).forNoKeyUpdate();
}

function declarationOf({ entity, field }: Omit<AttachmentField, 'id'>) {
  const table = findTable(entity);
  const permissions = table?.files.get(field);
  if (!table || !permissions || !isInstalled(table)) throw noRecordError();
  return { table, ...permissions };
}

async function findRecord({ entity, id, field }: AttachmentField) {
  const { table } = declarationOf({ entity, field });
  const [found] = await allowedActions(table, [id]);
  if (!found) throw noRecordError();
  // The id as the database spells it, since a UUID in capitals names the same record.
  const [recordId, { update }] = found;
  return { owner: { entity, recordId, field }, isChangeable: update };
}

function noRecordError(): NotFoundError {
  return new NotFoundError('file-storage.errors.noRecord');
}
