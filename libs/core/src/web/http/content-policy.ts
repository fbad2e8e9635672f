const DIRECTIVES = [
  'connect-src',
  'font-src',
  'form-action',
  'frame-src',
  'img-src',
  'media-src',
  'script-src',
  'style-src',
  'style-src-attr',
  'worker-src',
] as const;

type Directive = (typeof DIRECTIVES)[number];

/** What pages may load beyond the app's own origin, by directive of the Content Security Policy. */
export type ContentSources = { readonly [Name in Directive]?: readonly string[] };

const ORIGIN =
  /^((https|wss):\/\/(\*\.(?=[^./]+\.))?[a-z\d-]+(\.[a-z\d-]+)*|(http|ws):\/\/(localhost|127\.0\.0\.1))(:(\d+|\*))?(\/[\w./~%@-]*)?$/i;
const KEYWORDS: Partial<Record<Directive, readonly string[]>> = {
  'connect-src': ['blob:', 'data:'],
  'font-src': ['data:'],
  'frame-src': ['blob:'],
  'media-src': ['blob:', 'data:'],
  'script-src': ["'wasm-unsafe-eval'"],
  'style-src-attr': ["'unsafe-inline'"],
  'worker-src': ['blob:'],
};

/** Each as `<directive> <source>`. */
export function listSources(...all: (ContentSources | undefined)[]): string[] {
  const entries = all.flatMap((sources) => Object.entries(sources ?? {}));
  const listed = entries.flatMap(([name, sources]) => sources.map((each) => `${name} ${each}`));
  return [...new Set(listed)].sort();
}

/** Why these sources cannot be allowed, with the fix. */
export function faultsOfSources(sources: ContentSources = {}): { cause: string; fix: string }[] {
  return Object.entries(sources).flatMap(([name, given]) => {
    if (!DIRECTIVES.includes(name as Directive))
      return { cause: `csp cannot extend "${name}".`, fix: `Use ${DIRECTIVES.join(', ')}.` };
    if (!Array.isArray(given))
      return { cause: `The sources of ${name} are no list.`, fix: 'Put them in an array.' };
    const keywords = KEYWORDS[name as Directive] ?? [];
    const choices = ['an origin such as https://js.example.com', ...keywords];
    return given
      .filter((source) => !ORIGIN.test(source) && !keywords.includes(source))
      .map((source) => ({
        cause: `csp cannot allow "${source}" in ${name}.`,
        fix: `Name ${choices.join(', or ')}.`,
      }));
  });
}

interface DocumentPolicy {
  readonly scriptNonce: string;
  readonly styleNonce: string;
  /** The origin of the assets, if it is not the app's. */
  readonly assetOrigin: string | undefined;
  /** From `listSources`. */
  readonly sources: readonly string[];
}

export function contentPolicy(policy: DocumentPolicy): string {
  const own = ["'self'", ...(policy.assetOrigin ? [policy.assetOrigin] : [])];
  const directives: Record<string, readonly string[]> = {
    'default-src': own,
    'script-src': [...own, `'nonce-${policy.scriptNonce}'`],
    'style-src': [...own, `'nonce-${policy.styleNonce}'`],
    'img-src': [...own, 'data:', 'blob:'],
    'object-src': ["'none'"],
    'base-uri': ["'none'"],
    'form-action': ["'self'"],
    'frame-ancestors': ["'none'"],
  };
  for (const [name = '', source = ''] of policy.sources.map((each) => each.split(' '))) {
    // A directive that is named no longer falls back to default-src.
    const inherited = name === 'style-src-attr' ? [] : own;
    directives[name] = [...(directives[name] ?? inherited), source];
  }
  return Object.entries(directives)
    .map(([name, sources]) => [name, ...sources].join(' '))
    .join('; ');
}
