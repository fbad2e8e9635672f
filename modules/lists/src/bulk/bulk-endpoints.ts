import { type Endpoint, endpoint, type HttpContext, InvalidError, type List } from '@mortise/core';
import { BulkReport, BulkRequest } from '../schemas.ts';
import { actionsOf } from './actions.ts';
import { BulkActions } from './bulk-service.ts';

/** One route for each action, so that each states its own permission. */
export function bulkEndpoints(list: List): Record<string, Endpoint> {
  return Object.fromEntries(
    [...actionsOf(list)].map(([action, permission]) => [
      `${action.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase())}Many`,
      bulkEndpoint(list, action, permission),
    ]),
  );
}

function bulkEndpoint(list: List, action: string, permission: string): Endpoint {
  return endpoint({
    prefix: list.api,
    route: `POST /bulk/${action}`,
    permission,
    summary: `Run ${action} on many rows of ${list.name}`,
    query: list.selection,
    body: BulkRequest,
    returns: BulkReport,
    uses: { bulk: BulkActions },
    handle({ query, body: { ids, all }, bulk, ctx }) {
      if (!ids === !all || (ids && ctx.querystring))
        throw new InvalidError('lists.errors.idsOrAll');
      refuseUnknownParameters(list, action, ctx);
      refuseBlankParameters(ctx);
      return bulk.start(list, action, ids ? { ids } : { selection: query });
    },
  });
}

/** Reading passes over a misspelt parameter. Here that would widen the action to every row. */
function refuseUnknownParameters(list: List, action: string, ctx: HttpContext): void {
  const known = Object.keys(list.selection.shape).filter(
    (name) => name !== 'deleted' || action === 'restore',
  );
  const field = Object.keys(ctx.query).find((name) => !known.includes(name.split('[')[0] ?? ''));
  if (field !== undefined) throw new InvalidError('lists.errors.unknownParameter', { field });
}

/** Reading ignores a blank filter too, such as one that a script fills from an unset variable. */
function refuseBlankParameters(ctx: HttpContext): void {
  const [field] =
    Object.entries(ctx.query).find(([, value]) => /^[\s,]*$/.test(String(value))) ?? [];
  if (field !== undefined) throw new InvalidError('lists.errors.blankParameter', { field });
}
