import { type Diagnostic, diagnostic } from '../../kernel/errors/diagnostic.ts';
import type { Route } from '../../web/endpoints/route.ts';
import type { LoadedModule } from '../loading/load-module.ts';
import { routesOf } from '../wiring/contributions.ts';

const VALID = /^(GET|POST|PUT|PATCH|DELETE) (\/|(\/(:[a-zA-Z]\w*|[\w.~-]+))+)$/;
const HOSTS_OWN = /^\/(health\/(live|ready)$|_content\/)/;

export function* checkRoutes(modules: readonly LoadedModule[]): Generator<Diagnostic> {
  const routes = modules.flatMap(routesOf);
  const seen = new Map<string, Route>();
  for (const route of routes) {
    const label = `${route.method} ${route.path}`;
    const shape = label.replace(/:\w+/g, ':').toLowerCase();
    const owner = HOSTS_OWN.test(route.path) ? 'the host' : seen.get(shape)?.module.name;
    if (!VALID.test(label)) {
      yield diagnostic(
        'route-invalid',
        route.file,
        `"${label}" is not a route.`,
        "Write a method and a path, such as 'GET /:id', and start prefixes with a slash.",
      );
    } else if (owner) {
      yield diagnostic(
        'route-clash',
        route.file,
        `${route.module.name} and ${owner} both handle ${label}.`,
        'Change one of the routes or prefixes.',
      );
    }
    seen.set(shape, route);
  }

  for (const module of modules) {
    const hasRawRoutes = (href: string) =>
      modules.some(
        ({ definition }) => definition.router && href.startsWith(definition.router.prefix),
      );
    for (const { href, method = 'get' } of module.definition.menu ?? []) {
      const path = href.replace(/[?#].*/, '');
      if (/^https?:/.test(href) || hasRawRoutes(href)) continue;
      if (
        routes.some((route) => route.method === method.toUpperCase() && matches(route.path, path))
      )
        continue;
      yield diagnostic(
        'menu-link-dead',
        module.file,
        `The menu links to ${href}, which no route handles.`,
        'Correct the link, or add a view there.',
        'warning',
      );
    }
  }
}

function matches(pattern: string, path: string): boolean {
  const wanted = pattern.split('/');
  const given = path.split('/');
  return (
    wanted.length === given.length &&
    wanted.every((part, index) => part.startsWith(':') || part === given[index])
  );
}
