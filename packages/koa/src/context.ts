import type { IncomingMessage, ServerResponse } from "node:http";
import { configError } from "@unibee-kit/core/internal";

/** The part of Koa's context that the middleware uses. */
export interface Context {
  req: IncomingMessage;
  res: ServerResponse;
  request: object;
  method: string;
  path: string;
  status: number;
  type: string;
  body: unknown;
  respond?: boolean | undefined;
}

export type Next = () => Promise<unknown>;

// biome-ignore lint/suspicious/noExplicitAny: Koa's types are optional, so they are not named here.
export type FromKoa = any;

/** Gives the `path` option without a trailing slash. */
export function checkPath(path: string | undefined): string | undefined {
  if (path === undefined || String(path).startsWith("/")) return path?.replace(/\/$/, "");
  throw configError('path must start with "/", as in "/webhooks/unibee".');
}
