import type { Client } from "../../client/create-client.ts";
import { isRefusal } from "../../client/envelope.ts";
import { hasCode } from "../../errors.ts";
import type { Receiver } from "../../webhooks/feature.ts";
import type { Metering } from "../metering.ts";
import type { Sync } from "../sync.ts";
import type { PurchaseResult } from "../types.ts";
import type { GatewayChoice } from "./choose-gateway.ts";
import type { Last } from "./lock.ts";
import type { QuoteTokens } from "./quote-tokens.ts";

export interface PurchaseParts {
  client: Client;
  receiver: Receiver;
  sync: Sync;
  gateways: GatewayChoice;
  tokens: QuoteTokens;
  metering(): Metering | undefined;
}

export interface Started extends Omit<PurchaseResult, "access"> {
  last?: Last | undefined;
  /** The account was made just now, so it has no access that a sync could find. */
  isNewUser?: boolean;
}

/** UniBee can fail a call that has worked: its answer was lost, or it says "invoice not paid". */
export const mayHaveWorked = (error: unknown): boolean =>
  hasCode(error, "outcome_unknown") || isRefusal(error, /not paid/i);
