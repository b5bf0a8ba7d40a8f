import { readFileSync } from "node:fs";
import { createWebhooks } from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";
import { buildDelivery, createSimulator } from "unibee-kit/testing";
import { onTestFinished, vi } from "vitest";
import { serve } from "./net.ts";

export const fixture = (path) => readFileSync(new URL(`../fixtures/${path}`, import.meta.url));
export const fixtureLines = (path) =>
  String(fixture(path))
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
export const vectors = JSON.parse(fixture("signatures.json").toString());
export const { apiKey } = vectors;
export const MINUTE = 60_000;

export const delivery = (type = "invoice.paid", overrides = {}, options = {}) =>
  buildDelivery(type, overrides, { apiKey, ...options });

/** Serves on loopback for the length of one test, and gives the address. */
export async function listen(handler) {
  const { url, close } = await serve(handler);
  onTestFinished(close);
  return url;
}

export async function simulator(options) {
  const unibee = await createSimulator(options);
  onTestFinished(unibee.close);
  return unibee;
}

export function recordingLogger() {
  const lines = [];
  const record = (level) => (fields, message) => lines.push({ level, message, ...fields });
  return { lines, warn: record("warn"), error: record("error"), text: () => JSON.stringify(lines) };
}

export function receiver(options) {
  const logger = recordingLogger();
  const store = options?.store ?? memoryStore();
  return { webhooks: createWebhooks({ apiKey, logger, ...options, store }), logger, store };
}

/** A promise that the test resolves by hand. */
export function gate() {
  let open = (_value?: unknown) => {};
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { opened, open };
}

/** A memory store whose operations wait for `before`, and fail while `breaks` says so. */
export function breakableStore() {
  const inner = memoryStore();
  const store = { inner, breaks: (_operation, _key) => false };
  for (const operation of Object.keys(inner)) {
    store[operation] = async (key, ...rest) => {
      if (store.before) await store.before(operation, key);
      if (store.breaks(operation, key)) throw new Error("connection refused");
      return inner[operation](key, ...rest);
    };
  }
  return store;
}

export function fakeTime(options) {
  vi.useFakeTimers(options);
  onTestFinished(() => void vi.useRealTimers());
}
