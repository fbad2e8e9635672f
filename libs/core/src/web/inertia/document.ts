import { randomBytes } from 'node:crypto';
import type { Context } from 'koa';
import type { Build } from '../assets/build.ts';
import { contentPolicy } from '../http/content-policy.ts';
import { allowPageContent } from '../http/security-headers.ts';
import type { Shell } from '../shell/shell.ts';

// Before the first paint, so that a dark page does not flash white.
const APPLY_THEME = `try{document.documentElement.dataset.theme=localStorage.theme||''}catch{}`;
const ICON = `data:image/svg+xml,${encodeURIComponent('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path fill="#4f46e5" d="M1 2h14v12H1V2m5 0v6h4V2"/></svg>')}`;
const DEVELOPMENT_TAGS = [
  '<meta name="mortise-development">',
  '<script type="module" src="/_dev/client.js"></script>',
];

/** The host's own tags, or a function that gets the nonces for inline ones. */
export type HeadTags = string | ((nonces: { scriptNonce: string; styleNonce: string }) => string);

/** What is the same for every document of an app. */
export interface DocumentOptions {
  readonly basePath: string;
  readonly isDevelopment: boolean;
  readonly assetOrigin: string | undefined;
  readonly head: HeadTags | undefined;
}

interface DocumentContent {
  readonly component: string;
  readonly shell: Shell;
  /** Inertia's page object. */
  readonly json: string;
  readonly build: Build;
  /** What its policy allows beyond the default. */
  readonly sources: readonly string[];
}

/** The HTML of a first load, with everything that the page needs preloaded. */
export async function sendDocument(
  ctx: Context,
  { basePath, isDevelopment, assetOrigin, head = '' }: DocumentOptions,
  { component, shell, json, build, sources }: DocumentContent,
): Promise<void> {
  const { imports, entry, scripts, styles } = build.firstLoad(component);
  const stylesheet = await build.stylesheet();
  const { integrity, favicon = build.logo ?? ICON } = build;
  const catalogs = new Set(
    ['core', component.split('/')[0]].flatMap((name) => shell.modules[name ?? '']?.catalog ?? []),
  );
  // Two, because the one for styles is handed to libraries, which show it in the document.
  const scriptNonce = randomBytes(16).toString('base64');
  const styleNonce = randomBytes(16).toString('base64');
  const checked = (url: string) =>
    `"${escapeHtml(url)}" crossorigin${integrity[url] ? ` integrity="${integrity[url]}"` : ''}`;
  const tags = [
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta name="mortise-base" content="${basePath}">`,
    `<meta property="csp-nonce" content="${styleNonce}" nonce="${styleNonce}">`,
    `<title data-inertia>${escapeHtml(shell.appName)}</title>`,
    `<link rel="icon" href="${escapeHtml(favicon)}">`,
    `<script nonce="${scriptNonce}">${APPLY_THEME}</script>`,
    `<script type="importmap" nonce="${scriptNonce}">${inScript(JSON.stringify({ imports, integrity }))}</script>`,
    ...[stylesheet, ...styles].map((url) => `<link rel="stylesheet" href=${checked(url)}>`),
    ...scripts.map((url) => `<link rel="modulepreload" href=${checked(url)}>`),
    ...[...catalogs].map((url) => `<link rel="preload" as="fetch" href=${checked(url)}>`),
    typeof head === 'string' ? head : head({ scriptNonce, styleNonce }),
    ...(isDevelopment ? DEVELOPMENT_TAGS : []),
    `<script type="module" src=${checked(entry)}></script>`,
  ];
  allowPageContent(ctx, contentPolicy({ scriptNonce, styleNonce, assetOrigin, sources }), {
    hasOtherOrigins: sources.some((source) => source.includes('://')),
  });
  ctx.type = 'html';
  ctx.body = `<!doctype html>
<html lang="${shell.language}" dir="${shell.direction}">
<head>
${tags.filter(Boolean).join('\n')}
</head>
<body><script data-page="app" type="application/json">${inScript(json)}</script><div id="app"></div></body>
</html>`;
}

/** A script element decodes no entities, and no JSON escape can end it. */
function inScript(json: string): string {
  return json.replaceAll('<', '\\u003c');
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
