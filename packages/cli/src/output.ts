// Everything printed goes through here, so that outside text can neither drive the terminal nor
// show a key.
import { messageOf, printable } from "@unibee-kit/core/internal";
import picocolors from "picocolors";

export type Tone = "green" | "yellow" | "red" | "dim";
type Piece = string | [Tone, string];

function write(stream: NodeJS.WriteStream, pieces: Piece[]): void {
  const colours = picocolors.createColors(stream.isTTY === true && !process.env.NO_COLOR);
  const paint = (piece: Piece): string =>
    typeof piece === "string" ? printable(piece) : colours[piece[0]](printable(piece[1]));
  stream.write(`${pieces.map(paint).join(" ").trimEnd()}\n`);
}

export const printLine = (...pieces: Piece[]): void => write(process.stdout, pieces);

export const printWarning = (message: string): void =>
  write(process.stderr, [["yellow", "warning:"], message]);

export const printError = (error: unknown): void =>
  write(process.stderr, [["red", "error:"], messageOf(error)]);

/** One line, so that a stream of them is NDJSON. */
export function printJson(value: unknown): void {
  const safe = JSON.stringify(value, (_, inner) =>
    typeof inner === "string" ? printable(inner) : inner,
  );
  process.stdout.write(`${safe}\n`);
}

/** Keys go first: cutting one in half would hide it from the filter. */
export function excerpt(text: string, length = 80): string {
  const safe = printable(text);
  return safe.length > length ? `${safe.slice(0, length)}…` : safe;
}

export const timeOf = (date: Date): string => `${date.toISOString().slice(0, 19)}Z`;
