import type { Client } from "../../client/create-client.ts";
import type { PendingCharges } from "../../gateway/pending-charges.ts";
import type { Notes } from "../../idempotency/notes.ts";
import type { Metering } from "../metering.ts";
import type { Sync } from "../sync.ts";
import type { GatewayChoice } from "./choose-gateway.ts";
import type { QuoteTokens } from "./quote-tokens.ts";

/** What the actions work with. Each one picks the members that it uses. */
export interface Services {
  client: Client;
  notes: Notes;
  sync: Sync;
  charges: PendingCharges;
  gateways: GatewayChoice;
  tokens: QuoteTokens;
  /** The meter is created after the subscriptions, if at all. */
  meter(): Metering | undefined;
}
