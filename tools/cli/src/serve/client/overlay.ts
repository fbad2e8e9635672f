import type { Excerpt, Frame, Report } from '../protocol.ts';
import { OVERLAY_STYLES } from './overlay-styles.ts';

let shown: { host: HTMLElement; listeners: AbortController } | undefined;

/** Shows the reports above the page, in place of earlier ones. It leaves the focus where it is. */
export function showReports(reports: readonly Report[], onClose: () => void): void {
  shown?.host.remove();
  shown?.listeners.abort();
  shown = undefined;
  if (reports.length === 0) return;

  const close = element('button', '', 'Close');
  close.addEventListener('click', onClose);
  const panel = element('div', 'panel', close, ...reports.map(renderReport));
  Object.assign(panel, { role: 'alert', dir: 'ltr', lang: 'en', tabIndex: 0 });

  const host = document.createElement('mortise-errors');
  const root = host.attachShadow({ mode: 'open' });
  // The page's policy allows no style element without its nonce.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(OVERLAY_STYLES);
  root.adoptedStyleSheets = [sheet];
  root.append(panel);

  // An open dialog would take these as a reason to close, and lose its input, or block the scrolling.
  for (const type of ['pointerdown', 'focusin', 'wheel', 'touchmove'])
    host.addEventListener(type, (event) => event.stopPropagation());
  const listeners = new AbortController();
  const closeOnEscape = (event: KeyboardEvent) => {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    onClose();
  };
  addEventListener('keydown', closeOnEscape, { capture: true, signal: listeners.signal });
  document.body.append(host);
  shown = { host, listeners };
}

function renderReport({ title, message, excerpt, frames = [] }: Report): HTMLElement {
  return element(
    'section',
    '',
    element('h2', '', title),
    // Wrapping would break the frame that the compiler draws around a mistake.
    element('pre', message.includes('│') ? 'message framed' : 'message', message),
    ...(excerpt ? [renderExcerpt(excerpt)] : []),
    ...(frames.length > 0 ? [element('ol', '', ...frames.map(renderFrame))] : []),
  );
}

function renderExcerpt({ frame, start, lines }: Excerpt): HTMLElement {
  const rows = lines.map((text, index) => {
    const number = element('span', 'number', String(start + index));
    return element(start + index === frame.line ? 'mark' : 'span', 'line', number, text);
  });
  const code = element('pre', '', element('code', '', ...rows));
  return element('figure', '', element('figcaption', '', placeOf(frame)), code);
}

function renderFrame(frame: Frame): HTMLElement {
  const text = frame.name ? `${frame.name} (${placeOf(frame)})` : placeOf(frame);
  return element('li', frame.isOwn ? 'own' : '', text);
}

function placeOf({ file, line, column }: Frame): string {
  return `${file}:${line}:${column}`;
}

/** Strings become text nodes, so nothing that was thrown is read as HTML. */
function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const created = Object.assign(document.createElement(tag), { className });
  created.append(...children);
  return created;
}
