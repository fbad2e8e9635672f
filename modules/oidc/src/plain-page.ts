import type { Config, Translator } from '@mortise/core';

const STYLE = `
  html { color-scheme: light dark; font: 0.875rem/1.5 system-ui }
  main { max-width: 28rem; margin: 15vh auto; padding: 1rem }
  h1 { font-size: 1.5rem }
  button { font: inherit; padding: 0.5rem 1rem; border: 0; border-radius: 0.5rem; color: Canvas; background: CanvasText }
  a { color: inherit }`;

/** For the few pages that the provider sends by itself, outside the app's layouts. */
export function plainPage(
  { config, translator }: { config: Config; translator: Translator },
  title: string,
  html: string,
): string {
  return `<!doctype html><html lang="${translator.language}">
<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">
<title>${escapeHtml(`${title} · ${config.appName}`)}</title><style>${STYLE}</style>
<main><p>${escapeHtml(config.appName)}</p><h1>${escapeHtml(title)}</h1>${html}
<p><a href="${escapeHtml(config.publicUrl)}/">${escapeHtml(translator.t('core.ui.goHome'))}</a></p></main>`;
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
