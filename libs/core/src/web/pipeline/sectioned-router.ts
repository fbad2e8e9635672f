import Router from '@koa/router';

const sectionOf = (path: string) => (/^(\/[^/]+){0,2}/.exec(path)?.[0] ?? '').toLowerCase();

/**
 * `@koa/router` tries every route in turn. This one groups the routes by their first two path
 * segments and tries one group, so that more modules do not slow a request down.
 */
export class SectionedRouter extends Router {
  #sections?: Map<string, Router>;

  /** Every route must have been registered by now. */
  override match(path: string, method: string): ReturnType<Router['match']> {
    this.#sections ??= this.#groupBySection();
    return this.#sections.get(sectionOf(path))?.match(path, method) ?? super.match(path, method);
  }

  #groupBySection(): Map<string, Router> {
    const layers = this.stack.map((layer) => ({ layer, section: sectionOf(String(layer.path)) }));
    const hasParameter = (section: string) => /[:*{]/.test(section);
    return new Map(
      [...new Set(layers.map(({ section }) => section))].map((own) => {
        const stack = layers
          .filter(({ section }) => section === own || hasParameter(section))
          .map(({ layer }) => layer);
        return [own, Object.assign(new Router(), { stack })];
      }),
    );
  }
}
