// UniBee sells any active plan by its id, published or not. A `plan` may come from a browser, so it
// is looked up only among the plans that this user may buy.
import type { Client } from "../../client/create-client.ts";
import { UniBeeKitError } from "../../errors.ts";
import { printable } from "../../logging/redact.ts";
import { isPublished } from "../plans.ts";
import type { PlanRef } from "../types.ts";

interface PlanIds {
  planId: number;
  externalPlanId: string;
}

/** A form sends a `planId` as text. An `externalPlanId` with the same digits goes first. */
export function findPlan<P extends PlanIds>(plans: P[], plan: PlanRef): P | undefined {
  return (
    plans.find(({ externalPlanId }) => externalPlanId === plan) ??
    plans.find(({ planId }) => String(planId) === String(plan))
  );
}

export function notForSale(caller: string, plan: PlanRef, forSale: PlanIds[]): UniBeeKitError {
  const names = forSale.map(({ planId, externalPlanId }) =>
    externalPlanId ? `${JSON.stringify(externalPlanId)} (${planId})` : planId,
  );
  const choice = names.length > 0 ? `Choose from ${names.join(", ")}.` : "There is none to choose.";
  const message = `${caller}: plan ${printable(JSON.stringify(plan))} is not for sale. ${choice} Nothing was changed.`;
  return new UniBeeKitError("invalid_input", message);
}

/** Gives the id of a plan that is published, or that the user has now. */
export async function choosePlan(
  caller: string,
  plan: PlanRef,
  sources: { client: Client; published: PlanIds[]; readOwn(): Promise<PlanIds[]> },
): Promise<number> {
  const { client, published, readOwn } = sources;
  const listed = findPlan(published, plan);
  if (listed) {
    // The list is cached. That will do for a quote, but a purchase checks that it still holds.
    if (caller === "quote") return listed.planId;
    const { plan: detail } = await client.plans.get({ planId: listed.planId });
    if (isPublished(detail.plan)) return listed.planId;
  }
  const own = findPlan(await readOwn(), plan);
  if (own) return own.planId;
  throw notForSale(
    caller,
    plan,
    published.filter((other) => other !== listed),
  );
}
