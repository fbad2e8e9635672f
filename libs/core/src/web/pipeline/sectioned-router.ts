import Router from '@koa/router';

const sectionOf = (path: string) => (/^(\/[^/]+){0,2}/.exec(path)?.[0] ?? '').toLowerCase();

/** Tries only the routes that begin as the path does, so that more modules cost a request nothing. */
export class SectionedRouter extends Router {
  #sections?: Map<string, Router>;

  /** Every route must have been registered by now. */
  override match(path: string, method: string): ReturnType<Router['match']> {
    this.#sections ??= this.#divide();
    return this.#sections.get(sectionOf(path))?.match(path, method) ?? super.match(path, method);
  }

  #divide(): Map<string, Router> {
    const layers = this.stack.map((layer) => ({ layer, section: sectionOf(String(layer.path)) }));
    const isOpen = (section: string) => /[:*{]/.test(section);
    return new Map(
      [...new Set(layers.map(({ section }) => section))].map((own) => {
        const stack = layers
          .filter(({ section }) => section === own || isOpen(section))
          .map(({ layer }) => layer);
        return [own, Object.assign(new Router(), { stack })];
      }),
    );
  }
}
