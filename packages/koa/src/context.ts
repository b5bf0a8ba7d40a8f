import type { IncomingMessage, ServerResponse } from "node:http";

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
