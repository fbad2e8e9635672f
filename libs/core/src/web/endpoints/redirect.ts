import type { MessageKey, MessageValues } from '../../kernel/names/names.ts';

export interface RedirectOptions {
  /** The translation key of a toast on the next page. */
  readonly success?: MessageKey;
  /** Fills the placeholders of `success`. */
  readonly values?: MessageValues;
  /** Handed to the next page once, as its `flash`. With the toast it has to fit 3 kB. */
  readonly flash?: Readonly<Record<string, unknown>>;
  /** Messages by field, for the form's `errors`. Unlike a thrown error, they roll nothing back. */
  readonly errors?: Readonly<Record<string, string>>;
  /** Loads the URL as a new document, for a target that is not an Inertia page. */
  readonly fullVisit?: boolean;
  /** Keeps the `#fragment` of the requested URL. */
  readonly preserveFragment?: boolean;
  /** Goes to the sign-in page first, with `again=1` and the path as `returnTo` in its query. */
  readonly signInAgain?: boolean;
}

export class Redirect {
  /** Undefined for the previous page. */
  readonly location: string | undefined;
  readonly options: RedirectOptions;

  constructor(location: string | undefined, options: RedirectOptions) {
    this.location = location;
    this.options = options;
  }
}

/**
 * A redirect for a handler to return. It may lead to any site, so pass a URL that came from the
 * caller through `localPath` first.
 *
 * @example
 * ```ts
 * import { action, localPath, redirect } from '@mortise/core';
 * import { z } from 'zod';
 *
 * export const leave = action({
 *   route: 'POST /leave',
 *   anyUser: true,
 *   body: z.object({ returnTo: z.string().optional() }),
 *   handle: ({ body }) => redirect(localPath(body.returnTo, '/orders')),
 * });
 * ```
 */
export function redirect(location: string, options: RedirectOptions = {}): Redirect {
  return new Redirect(location, options);
}

/** A redirect to the page that sent the request, or to `/` if that is not on this site. */
export function back(options: RedirectOptions = {}): Redirect {
  return new Redirect(undefined, options);
}
