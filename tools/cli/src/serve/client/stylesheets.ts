import type { Shell } from '@mortise/core/contracts';
import { hasLoadedCodeOf } from './refresh.ts';

const UTILITIES = '/_content/host/styles.';

/** Swaps in the stylesheets of a newly served document, and of the modules that the page has loaded. */
export async function swapStylesheets(served: Document, { modules }: Shell): Promise<void> {
  const ofModules = Object.entries(modules)
    .filter(([name]) => hasLoadedCodeOf(name))
    .map(([name, { styles }]) => swap(`/_content/${name}/`, styles));
  await Promise.all([swap(UTILITIES, linksIn(served, UTILITIES).map(hrefOf)), ...ofModules]);
}

async function swap(prefix: string, urls: readonly string[]): Promise<void> {
  const links = linksIn(document, prefix);
  const added = urls.filter((url) => !links.map(hrefOf).includes(url));
  // The old sheets stay until the new ones have loaded, and give them their place in the cascade.
  await Promise.all(added.map((url) => load(url, links.at(-1))));
  for (const link of links) if (!urls.includes(hrefOf(link))) link.remove();
}

function load(href: string, after: Element | undefined): Promise<unknown> {
  return new Promise((resolve) => {
    const link = document.createElement('link');
    Object.assign(link, { rel: 'stylesheet', href, onload: resolve, onerror: resolve });
    if (after) after.after(link);
    else document.head.append(link);
  });
}

function linksIn(source: Document, prefix: string): Element[] {
  return [...source.querySelectorAll(`link[rel=stylesheet][href*="${prefix}"]`)];
}

function hrefOf(link: Element): string {
  return link.getAttribute('href') ?? '';
}
