// A payment or a refund. Most pages and actions treat the two alike.
import type {
  ChargeResult,
  PaymentDetail,
  Problem,
  RefundDetail,
  RefundResult,
} from "@unibee-kit/core";
import { UniBeeKitError } from "@unibee-kit/core";
import {
  type GatewayFeature,
  type OperatorTools,
  paymentRecordOf,
  refundRecordOf,
  type UniBeeRecord,
} from "@unibee-kit/core/internal";
import type { Kit } from "../kit.ts";
import { briefly, unlessUnknown } from "../reading.ts";

export type MoneyKind = "payment" | "refund";
export type AnyLive = UniBeeRecord<PaymentDetail> | UniBeeRecord<RefundDetail>;

export type AnyResult = ChargeResult | RefundResult;

export const MONEY_KINDS: readonly MoneyKind[] = ["payment", "refund"];

export interface Target {
  kind: MoneyKind;
  gatewayId: number;
  id: string;
}

export function gatewayOf({ gateways }: Kit, { gatewayId }: Target): GatewayFeature {
  const gateway = gateways.find((one) => one.gatewayId === gatewayId);
  if (gateway) return gateway;
  throw new UniBeeKitError("invalid_input", `This app has no gateway ${gatewayId}.`);
}

export const toolsFor = (kit: Kit, target: Target): OperatorTools =>
  gatewayOf(kit, target).operator[target.kind];

export function targetOf({ gatewayId, paymentId, refundId }: Problem): Target {
  if (refundId) return { kind: "refund", gatewayId, id: refundId };
  return { kind: "payment", gatewayId, id: paymentId ?? "" };
}

/** The payment or refund that a posted form is about. */
export function targetIn({ kind, gatewayId, id = "" }: Record<string, string | undefined>): Target {
  return { kind: kind === "refund" ? "refund" : "payment", gatewayId: Number(gatewayId), id };
}

export async function readPayment(
  kit: Kit,
  id: string,
): Promise<UniBeeRecord<PaymentDetail> | undefined> {
  const found = await unlessUnknown(kit.client.payments.get({ paymentId: id }, briefly(kit)));
  return found && paymentRecordOf(found.paymentDetail);
}

/** UniBee's record, or nothing if UniBee does not know the id. */
export async function readLive(
  kit: Kit,
  kind: MoneyKind,
  id: string,
): Promise<AnyLive | undefined> {
  if (kind === "payment") return readPayment(kit, id);
  const found = await unlessUnknown(kit.client.refunds.get({ refundId: id }, briefly(kit)));
  return found && refundRecordOf(found.refundDetail);
}
