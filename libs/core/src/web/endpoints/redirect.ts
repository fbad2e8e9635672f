import type { MessageKey, MessageValues } from '../../kernel/names/names.ts';

export interface RedirectOptions {
  /** Shown as a toast on the next page. */
  readonly success?: MessageKey;
  readonly values?: MessageValues;
  /** Handed to the next page once, as its `flash`. With the toast it has to fit 3 kB. */
  readonly flash?: Readonly<Record<string, unknown>>;
  /** Messages by field, for the form's `errors`. Unlike a thrown error, they roll nothing back. */
  readonly errors?: Readonly<Record<string, string>>;
  /** Loads the URL as a new document, as one that is no Inertia page needs. */
  readonly fullVisit?: boolean;
  /** Keeps the `#fragment` of the address that was asked for. */
  readonly preserveFragment?: boolean;
}

export class Redirect {
  /** Undefined leads back. */
  readonly location: string | undefined;
  readonly options: RedirectOptions;

  constructor(location: string | undefined, options: RedirectOptions) {
    this.location = location;
    this.options = options;
  }
}

/** Any site will do, so pass an address that came from a caller through `localPath` first. */
export function redirect(location: string, options: RedirectOptions = {}): Redirect {
  return new Redirect(location, options);
}

export function back(options: RedirectOptions = {}): Redirect {
  return new Redirect(undefined, options);
}

/** `address` if it stays on this site, however a browser reads it, and else `fallback`. */
export function localPath(address: string | undefined, fallback = '/'): string {
  const site = 'http://local.invalid';
  const url = address?.startsWith('/') ? URL.parse(address, site) : null;
  const isLocal = url?.origin === site && !url.pathname.startsWith('//');
  return isLocal ? url.pathname + url.search + url.hash : fallback;
}
