import parse from 'semver/functions/parse.js';
import type { Bundle } from '../assets/bundle.ts';
import { compareSchemas } from './compare-schemas.ts';
import type { Expectations, PageContract, RouteContract, Server } from './page-contract.ts';

/** Why a server cannot serve a bundle, a sentence for each cause. Empty if it can. */
export function findDifferences(bundle: Bundle, expects: Expectations, server: Server): string[] {
  const offered = server.modules[bundle.module]?.contract;
  if (!offered) return [`The server has no module "${bundle.module}".`];
  const differences = [
    ...missingComponents(bundle, offered),
    ...ofRoutes(expects.contract.routes, offered.routes),
    ...expects.contract.sources
      .filter((source) => !offered.sources.includes(source))
      .map((source) => `csp: the pages need "${source}", which the server does not allow.`),
    ...ofVendors(expects, server),
  ];
  return [...new Set(differences)];
}

function* missingComponents({ manifest }: Bundle, offered: PageContract): Generator<string> {
  for (const { route, page } of offered.routes) {
    if (page && !manifest?.pages[page]) yield `${route}: the bundle lacks its page ${page}.`;
  }
  for (const slot of offered.slots) {
    if (!manifest?.slots.includes(slot)) yield `The bundle lacks the slot component ${slot}.`;
  }
}

function* ofRoutes(
  expected: readonly RouteContract[],
  offered: readonly RouteContract[],
): Generator<string> {
  for (const pages of expected) {
    const { route } = pages;
    const server = offered.find((each) => isSameRoute(each, pages));
    if (!server) {
      yield `${route}: the pages expect this route, and the server has none.`;
      continue;
    }
    for (const part of ['query', 'body'] as const)
      yield* compareSchemas(
        { pages: pages[part], server: server[part] },
        'pages',
        `${route}, ${part}`,
      );
  }
  for (const server of offered) {
    // Several views may show one page.
    const views = expected.filter(({ page }) => page && page === server.page);
    const pages = views.find((each) => isSameRoute(each, server)) ?? views[0];
    if (pages?.props && server.props) {
      const schemas = { pages: pages.props, server: server.props };
      yield* compareSchemas(schemas, 'server', `${server.route}, props`);
    }
  }
}

function isSameRoute(a: RouteContract, b: RouteContract): boolean {
  return a.route.replace(/:\w+/g, ':') === b.route.replace(/:\w+/g, ':');
}

function* ofVendors(expects: Expectations, server: Server): Generator<string> {
  for (const [vendor, { version, names }] of Object.entries(expects.vendors)) {
    const shared = server.vendors[vendor];
    if (!shared) {
      yield `${vendor}: the pages import it, and the host does not share it.`;
      continue;
    }
    const built = parse(version);
    const running = parse(shared.version);
    if (built && running && (running.major !== built.major || running.minor < built.minor))
      yield `${vendor}: the pages were built with ${version}, and the host has ${shared.version}.`;
    const missing = names.filter((name) => shared.names && !shared.names.includes(name));
    if (missing.length > 0)
      yield `${vendor}: the pages import ${missing.join(', ')}, which the host's copy lacks.`;
  }
}
