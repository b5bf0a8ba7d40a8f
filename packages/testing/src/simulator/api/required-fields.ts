import { check } from "../refusal.ts";
import type { Params } from "./route.ts";

/** The fields that the server's OpenAPI description requires. It checks them before anything else. */
const REQUIRED: Record<string, string[]> = {
  "invoice/detail": ["invoiceId"],
  "metric/event/current_value": ["metricCode"],
  "metric/event/new": ["metricCode", "externalEventId"],
  "payment/refund/list": ["paymentId"],
  "session/new_session": ["email"],
  "subscription/create_preview": ["planId"],
  "subscription/create_submit": ["planId"],
  "subscription/detail": ["subscriptionId"],
  "subscription/update_preview": ["subscriptionId", "newPlanId"],
  "subscription/update_submit": ["newPlanId", "quantity"],
  "user/get": ["userId"],
  "user/new": ["email"],
};

export function checkRequiredFields(path: string, params: Params): void {
  for (const field of REQUIRED[path] ?? []) {
    const name = field.charAt(0).toUpperCase() + field.slice(1);
    check((params[field] ?? "") !== "", `The ${name} field is required`);
  }
}
