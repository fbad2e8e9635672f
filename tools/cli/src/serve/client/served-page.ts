import type { Shell } from '@mortise/core/contracts';

/** The parts of Inertia's page object that are used here. */
export interface ServedPage {
  readonly component: string;
  readonly props: { readonly shell: Shell; readonly requestId?: string };
}

/** The page that a document was sent with. There is none while the host is down. */
export function pageIn(source: Document): ServedPage | undefined {
  const json = source.querySelector('script[data-page=app]')?.textContent;
  return json ? JSON.parse(json) : undefined;
}
