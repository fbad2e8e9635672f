const MAX_NAME_BYTES = 255;
/** Path separators, control characters, and the marks that make `fdp.exe` look like `exe.pdf`. */
const UNSAFE = /[/\\\p{Cc}\p{Bidi_Control}]/gu;

/** RFC 6266: an ASCII fallback, and the exact name in UTF-8. */
export function contentDisposition(kind: 'inline' | 'attachment', given?: string): string {
  if (!given) return kind;
  const name = shorten(given.toWellFormed().replace(UNSAFE, '_'));
  const fallback = name.replace(/[^\w. -]/gu, '_');
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  return `${kind}; filename="${fallback}"; filename*=UTF-8''${encoded}`;
}

/** File systems take no more, and proxies refuse long headers. The extension stays. */
function shorten(name: string): string {
  if (Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
  const [extension = ''] = /\.\w{1,20}$/.exec(name) ?? [];
  const room = new Uint8Array(MAX_NAME_BYTES - extension.length);
  const { read } = new TextEncoder().encodeInto(name, room);
  return name.slice(0, read) + extension;
}
