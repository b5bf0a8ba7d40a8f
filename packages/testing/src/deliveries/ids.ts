// Math.random is enough for made-up records, and a test can seed it.
const randomInt = (below: number): number => Math.floor(Math.random() * below);

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

export function randomText(length: number): string {
  let text = "";
  while (text.length < length) text += ALPHABET[randomInt(ALPHABET.length)];
  return text;
}

const day = (now: number): string => new Date(now).toISOString().slice(0, 10).replaceAll("-", "");

export const seconds = (now: number): number => Math.floor(now / 1000);

export const newId = (prefix: "ev" | "pay" | "ref" | "sub" | "subup", now: number): string =>
  `${prefix}${day(now)}${randomText(15)}`;

export const newMessageId = (now: number): string => `${day(now)}${randomText(5)}${now}`;

export const newInvoiceId = (): string => String(8e13 + randomInt(1e13));
