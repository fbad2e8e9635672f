/**
 * Returns the nonce that a `<style>` element needs under the page's Content Security Policy. Hand it
 * to a library that adds its own styles. It allows no script.
 *
 * @example
 * ```ts
 * import { styleNonce } from '@mortise/ui';
 *
 * const style = Object.assign(document.createElement('style'), { nonce: styleNonce() });
 * document.head.append(style);
 * ```
 */
export function styleNonce(): string {
  return document.querySelector<HTMLMetaElement>('meta[property=csp-nonce]')?.content ?? '';
}
