import { urlOf } from './base-path.ts';

/** The browser URL of a path, with these parameters added to any that it has. Empty ones are left out. */
export function withQuery(path: string, params: Readonly<Record<string, string | number>>): string {
  const url = new URL(urlOf(path), location.href);
  for (const [name, value] of Object.entries(params)) {
    if (value !== '') url.searchParams.set(name, String(value));
  }
  return url.href;
}
