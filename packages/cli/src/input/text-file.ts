import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { usageError } from "../exit-codes.ts";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "you may not read it",
};

/**
 * Reads a file as editors and shells on any system save it. Only a file whose ASCII alone matters
 * may be `lenient` about a legacy code page, since its other characters would be a guess.
 */
export function readTextFile(
  path: string,
  { lenient = false }: { lenient?: boolean } = {},
): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    throw usageError(`Cannot read ${path}: ${REASONS[code] ?? code}.`);
  }

  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  const garbled = encoding === "utf-8" && !lenient && !isUtf8(bytes);
  if (garbled || text.includes("\0")) {
    throw usageError(`${path} is neither UTF-8 nor UTF-16 text. Save it as UTF-8.`);
  }
  // A mark can be doubled by a second save, and DOS tools end a file with Ctrl-Z.
  return text
    .replace(/^\uFEFF+/, "")
    .replaceAll("\x1A", "")
    .replace(/\r+\n?/g, "\n");
}

/** Without a byte-order mark, UTF-16 shows in the zero half of its first character. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}
