import type { Lane } from "./pacer.ts";

export interface ClientOptions {
  apiKey: string | undefined;
  /** Default: `https://api.unibee.dev`. A self-hosted server's path prefix is kept. */
  baseUrl?: string | undefined;
  /** Each External Gateway's key, by gateway id. Only the signed calls need them. */
  gatewayKeys?: Readonly<Record<number, string | undefined>>;
  /** For each try. Default: 15 seconds. */
  timeoutMs?: number;
  /** Further tries after a transient failure. Default: 3. */
  maxRetries?: number;
  /** The wait before the first retry, which then doubles, with jitter. Default: 250. */
  retryDelayMs?: number;
  /** Default: 40, or 16 on UniBee's sandbox. `Infinity` turns pacing off. */
  requestsPerSecond?: number;
  /** How many calls may wait for their turn before more are refused. Default: 10,000. */
  maxWaiting?: number;
  fetch?: typeof fetch;
}

export interface CallOptions {
  signal?: AbortSignal | undefined;
  /** Lets every other call go first, and uses at most half of `requestsPerSecond`. */
  background?: boolean | undefined;
}

/** How the kit's own work takes its turn. Without a `lane`, a call counts as a request's. */
export interface Pacing extends CallOptions {
  lane?: Lane | undefined;
  urgentAfterMs?: number | undefined;
}

export const BULK: Pacing = { lane: "bulk" };

type Scalar = string | number | boolean;
export type Query = Record<string, Scalar | readonly Scalar[] | undefined>;

export interface Call extends Pacing {
  method: "GET" | "POST";
  /** Below `/merchant/`. */
  path: string;
  query?: Query | undefined;
  /** Called for each try, so that a signed call gets a fresh timestamp. */
  body?: (() => object) | undefined;
  /** Marks a call that must not be repeated blindly, and says how to learn whether it ran. */
  howToCheck?: string | undefined;
  /** UniBee looks the user up by email here, and gives that account the `externalUserId`. */
  mayMoveAccount?: boolean | undefined;
  /** Goes ahead of other waiting calls. */
  urgent?: boolean;
  /** What to say if UniBee fails the call with code 68, as it does for some unknown ids. */
  notFound?: string;
}

/** Makes a call and gives its `data`. */
export type Send = <Data>(call: Call, options?: CallOptions) => Promise<Data>;
