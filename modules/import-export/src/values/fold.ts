/** What two spellings of a name share: `E-Mail`, `email` and `e_mail *` all give `email`. */
export function fold(text: string): string {
  const plain = text.normalize('NFKD').toLowerCase();
  return plain.replace(/[^\p{L}\p{N}]/gu, '') || plain.trim();
}
