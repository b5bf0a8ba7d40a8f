// What Collect, Pay out and Record share: how long they wait, and the words for how they ended.
import { waitAtMost } from "@unibee-kit/core/internal";
import type { Kit } from "../kit.ts";
import { type Target, toolsFor } from "../money/target.ts";
import { read, UNIBEE_WAIT_MS } from "../reading.ts";
import { caution, failed, type Notice } from "./action.ts";

/** Gives up waiting early enough to tell the operator what has been saved so far. */
export async function attempt<Value>(
  kit: Kit,
  work: Promise<Value>,
): Promise<{ value?: Value; error?: unknown }> {
  const ending = kit.receiver.track(work).then(
    (value) => ({ value }),
    (error: unknown) => ({ error }),
  );
  return waitAtMost<{ value?: Value; error?: unknown }>(UNIBEE_WAIT_MS, ending, () => ({}));
}

export const NOT_TOLD =
  "That is saved, but UniBee has not taken it yet. The reconciler sends it again.";
export const NO_RESULT_YET =
  "has no result yet. The work goes on, so open its page again in a minute.";

export const OUTCOMES: Record<string, string> = {
  paid: "is paid",
  refunded: "is paid out",
  failed: "has failed at the provider",
  redirect: "waits for the customer",
  pending: "waits for the provider",
  in_progress: "is being handled elsewhere",
  waiting: "waits for an earlier payment",
  not_due: "is not due, so no money moved",
};

export const hasMoved = (status: string | undefined): boolean =>
  status === "paid" || status === "refunded";

/**
 * The gateway sends a result to UniBee even while the store is down, because money has moved. An
 * operator's result could then not be checked against what the page showed, so it has to wait.
 */
export async function refusalWithoutStore(kit: Kit, target: Target): Promise<Notice | undefined> {
  const { error } = await read(kit, toolsFor(kit, target).assess(target.id, undefined));
  return error === undefined ? undefined : failed(`Nothing was done. ${error}`);
}

export const storeFailedMeanwhile = (id: string): Notice =>
  caution(
    `The store failed meanwhile, so the kit cannot tell how ${id} has ended. Open its page when the store is back.`,
  );
