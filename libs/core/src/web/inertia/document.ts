import { randomBytes } from 'node:crypto';
import type { Context } from 'koa';
import type { Build } from '../assets/build.ts';
import { allowPageContent } from '../http/security-headers.ts';
import type { Shell } from '../shell/shell.ts';

// Before the first paint, so that a dark page does not flash white.
const APPLY_THEME = `try{document.documentElement.dataset.theme=localStorage.theme||''}catch{}`;
const ICON = `data:image/svg+xml,${encodeURIComponent('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path fill="#4f46e5" d="M1 2h14v12H1V2m5 0v6h4V2"/></svg>')}`;

interface DocumentContent {
  readonly component: string;
  readonly shell: Shell;
  /** Inertia's page object. */
  readonly json: string;
  readonly build: Build;
  readonly basePath: string;
  readonly isDevelopment: boolean;
}

/** The HTML of a first load, with everything that the page needs preloaded. */
export async function sendDocument(
  ctx: Context,
  { component, shell, json, build, basePath, isDevelopment }: DocumentContent,
): Promise<void> {
  const { imports, entry, scripts, styles } = build.firstLoad(component);
  const catalogs = new Set(
    ['core', component.split('/')[0]].flatMap((name) => shell.modules[name ?? '']?.catalog ?? []),
  );
  const nonce = randomBytes(16).toString('base64');
  const head = [
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta name="mortise-base" content="${basePath}">`,
    `<title data-inertia>${escapeHtml(shell.appName)}</title>`,
    `<link rel="icon" href="${ICON}">`,
    `<script nonce="${nonce}">${APPLY_THEME}</script>`,
    `<script type="importmap" nonce="${nonce}">${inScript(JSON.stringify({ imports }))}</script>`,
    ...[await build.stylesheet(), ...styles].map(
      (url) => `<link rel="stylesheet" href="${escapeHtml(url)}">`,
    ),
    ...scripts.map((url) => `<link rel="modulepreload" href="${escapeHtml(url)}">`),
    ...[...catalogs].map((url) => `<link rel="preload" as="fetch" crossorigin href="${url}">`),
    `<script type="module" src="${entry}"></script>`,
    ...(isDevelopment ? ['<script type="module" src="/_dev/client.js"></script>'] : []),
  ];
  allowPageContent(ctx, nonce);
  ctx.type = 'html';
  ctx.body = `<!doctype html>
<html lang="${shell.language}" dir="${shell.direction}">
<head>
${head.join('\n')}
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
