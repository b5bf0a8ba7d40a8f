import { processWide } from "../runtime/process-wide.ts";

// Process-wide, because one object's error can carry another's key: a listener that fails while
// calling the API, for example.
const secrets = processWide("secrets", () => new Set<string>());

/** Replacing anything shorter would mangle ordinary words. */
const MIN_SECRET_LENGTH = 6;

/** UniBee's login tokens, and credentials that other libraries put into their messages. */
const LOGINS =
  /(UniBee\.Portal\.|[?&]session=|\bBearer (?=[\w.~+/-]{16})|\b[sr]k_(?:live|test)_|:\/\/[^\s:/@]*:(?=[^\s/@]+@))[^\s"'&@]+/g;

export function rememberSecret(secret: string): void {
  if (secret.length >= MIN_SECRET_LENGTH) secrets.add(secret);
}

/** Removes every configured key, and what looks like a login, from a text. */
export function redact(text: string): string {
  const found = [...secrets].filter((secret) => text.includes(secret));
  // Longest first, or a key that contains another would be left half visible.
  found.sort((a, b) => b.length - a.length);
  return found
    .reduce((safe, secret) => safe.replaceAll(secret, "[redacted]"), text)
    .replace(LOGINS, "$1[redacted]");
}

/** Makes outside text safe for one line of a log or terminal: no keys, no control characters. */
export function printable(text: string): string {
  return redact(
    text.replace(/[\t\n\r]+/g, " ").replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, ""),
  );
}
