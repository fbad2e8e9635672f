import { types } from 'node:util';
import { UnsupportedQueryError } from '../errors/errors.ts';

const BY_PAGES = 'Read large results with cursorPage()';
const NO_SIDE = 'PostgreSQL needs to know the side. Use a left, right or full outer join';

/** Methods of Knex's and Objection's builders that cannot work here, each with an alternative. */
export const REFUSED_METHODS = {
  connection: 'The unit of work picks the connection. Use independently(() => …) for another',
  options: "The driver's options would not be passed on. Leave them out",
  outerJoin: NO_SIDE,
  outerJoinRelated: NO_SIDE,
  pipe: BY_PAGES,
  stream: BY_PAGES,
  upsert: 'Use insert(…).onConflict(…).merge()',
  whereJsonHasNone: "Use whereNot() around Objection's whereJsonHasAny()",
} as const;

export function refusalOf(method: string, fix: string): UnsupportedQueryError {
  return new UnsupportedQueryError(`${method}() is not supported here. ${fix}.`);
}

/** Makes each refused method that a class inherits throw as soon as it is called. */
export function refuseMethods(prototype: object): void {
  for (const [method, fix] of Object.entries(REFUSED_METHODS)) {
    if (!(method in prototype)) continue;
    const refuse = () => {
      throw refusalOf(method, fix);
    };
    Object.defineProperty(prototype, method, { value: refuse, configurable: true });
  }
}

/** The mixins and the tenant's policy work through Mortise's own Knex alone. */
export function foreignKnexRefusal(method: string): UnsupportedQueryError {
  return refusalOf(
    method,
    'This Knex or transaction is not from Mortise. Use unitOfWork(() => …) or savepoint(() => …)',
  );
}

/** The query would run before the conditions that follow an `await`, and so match too much. */
export function refuseAsync(callback: unknown): void {
  if (types.isAsyncFunction(callback)) throw asyncRefusal();
}

export function asyncRefusal(): UnsupportedQueryError {
  return new UnsupportedQueryError(
    'A function that adds conditions cannot be async. Await what it needs beforehand.',
  );
}
