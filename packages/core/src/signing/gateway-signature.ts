import { createHmac } from "node:crypto";
import { checkKey } from "./keys.ts";

export interface GatewayCall {
  gatewayKey: string;
  /** UniBee's payment, refund or invoice id. */
  id: string;
  /** The provider's transaction or refund id. */
  externalId: string;
  /** Epoch seconds. */
  timestamp: number;
}

/**
 * Computes the `signature` field of an External Gateway call. The client does this for you.
 *
 * @example
 * const signature = signGatewayCall({ gatewayKey, id: paymentId, externalId: "txn_1", timestamp });
 */
export function signGatewayCall({ gatewayKey, id, externalId, timestamp }: GatewayCall): string {
  return createHmac("sha256", checkKey("gatewayKey", gatewayKey))
    .update(`${id}|${externalId}|${timestamp}`)
    .digest("hex");
}
