import { randomInt } from "node:crypto";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

export function randomText(length: number): string {
  return Array.from({ length }, () => ALPHABET[randomInt(ALPHABET.length)]).join("");
}

const day = (now: number): string => new Date(now).toISOString().slice(0, 10).replaceAll("-", "");

export const seconds = (now: number): number => Math.floor(now / 1000);

export const newId = (prefix: "ev" | "pay" | "ref" | "sub" | "subup", now: number): string =>
  `${prefix}${day(now)}${randomText(15)}`;

export const newMessageId = (now: number): string => `${day(now)}${randomText(5)}${now}`;

let invoicesMade = randomInt(1000);

export const newInvoiceId = (now: number): string =>
  String(8e13 + seconds(now) * 1000 + invoicesMade++);
