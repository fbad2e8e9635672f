/** Why PostgreSQL could not store this text as it is, if there is a reason. */
export function textProblem(text: string): string | undefined {
  if (text.includes('\0')) return 'must not contain a NUL character';
  if (!text.isWellFormed())
    return 'must not contain half of a character, as cutting an emoji leaves';
  return undefined;
}

/** Puts U+FFFD, the replacement character, wherever `textProblem` would object. */
export function storableText(text: string): string {
  return text.toWellFormed().replaceAll('\0', '\uFFFD');
}
