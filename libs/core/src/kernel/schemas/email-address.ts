// RFC 5322's atoms, with the characters beyond ASCII that RFC 6531 adds, short of invisible ones.
const CHARACTER = /[\w!#$%&'*+/=?^`{|}~-]|[^\p{ASCII}\p{C}\p{Z}]/u.source;
const DOT_ATOM = new RegExp(`^(${CHARACTER})+(\\.(${CHARACTER})+)*$`, 'u');
// Without the characters by which a mail header could be read as naming another recipient.
const QUOTED = new RegExp(`^"(${CHARACTER}|[. ])+"$`, 'u');
const ASCII_DOMAIN = /^([a-z\d][a-z\d-]*\.)+[a-z][a-z\d-]*[a-z\d]$/;
const UNICODE_DOMAIN = /^([a-z\d.-]|\P{ASCII})+$/iu;

/** The canonical form of an email address: lower case, composed, and with its domain in ASCII. */
export function normalizeEmailAddress(text: string): string {
  const parts = split(text);
  if (!parts) return text;
  const local = parts.local.toLowerCase().normalize('NFC');
  const unquoted = local.replace(/^"(.*)"$/, '$1');
  return `${DOT_ATOM.test(unquoted) ? unquoted : local}@${toAscii(parts.domain)}`;
}

/** Whether mail can be addressed to this text, which has been normalized. */
export function isEmailAddress(text: string): boolean {
  const parts = split(text);
  if (!parts || !ASCII_DOMAIN.test(parts.domain)) return false;
  return DOT_ATOM.test(parts.local) || QUOTED.test(parts.local);
}

/** Far above any real email address, so that no pattern runs over a whole request body. */
const MAX_LENGTH = 2000;

function split(text: string): { local: string; domain: string } | undefined {
  const at = text.lastIndexOf('@');
  if (at < 0 || text.length > MAX_LENGTH) return undefined;
  return { local: text.slice(0, at), domain: text.slice(at + 1) };
}

/** `URL` knows IDNA in Node and in browsers alike. It would also take a port or a path. */
function toAscii(domain: string): string {
  const needsIdna = /\P{ASCII}/u.test(domain) && UNICODE_DOMAIN.test(domain);
  const url = `http://${domain}`;
  return needsIdna && URL.canParse(url) ? new URL(url).hostname : domain.toLowerCase();
}
