// The shop's billing, with no page code: this is the file to copy.
import { createUniBee, type UniBee, type UniBeeGateway } from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";

interface Options {
  apiKey: string;
  baseUrl: string | undefined;
  /** The shop's public address. */
  origin: string;
  gateway: UniBeeGateway;
  /** The simulator's clock, so that skipping a month restarts the free allowance. */
  now(): number;
}

export function createBilling({ apiKey, baseUrl, origin, gateway, now }: Options): UniBee {
  return createUniBee({
    apiKey,
    baseUrl,
    // In production, use the PostgreSQL or Redis store.
    store: memoryStore(),
    url: `${origin}/webhooks/unibee`,
    free: { exports: 1 },
    gateways: [gateway],
    meter: { now },
  });
}
