const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Reads text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array, declared?: string): string {
  const encoding = detect(bytes) ?? (declared || 'utf-8');
  const decoder = encoding === 'utf-8' ? UTF8 : new TextDecoder(encoding, { fatal: true });
  try {
    return decoder.decode(bytes);
  } catch {
    const lossy = new TextDecoder(encoding).decode(bytes);
    const line = lineAt(lossy, lossy.indexOf('\uFFFD'));
    throw new Error(`Line ${line} is not valid ${encoding.toUpperCase()}.`);
  }
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n|\r|\n/).length;
}

function detect([first, second, third, fourth]: Uint8Array): string | undefined {
  if ((third === 0 && fourth === 0) || (first === 0 && second === 0)) {
    throw new Error('The text is in UTF-32, or is not text.');
  }
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return first === 0xef && second === 0xbb && third === 0xbf ? 'utf-8' : undefined;
}
