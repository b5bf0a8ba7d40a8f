import { isRefusal } from "../../client/envelope.ts";
import { hasCode } from "../../errors.ts";
import type { PurchaseResult } from "../types.ts";
import type { LastPurchase } from "./last-purchase.ts";

/** A purchase's result, before the user's access is read again. */
export interface Outcome extends Omit<PurchaseResult, "access"> {
  /** To be saved for the user's next purchase. */
  last?: LastPurchase | undefined;
  /** The account was made just now, so it has no access that a sync could find. */
  isNewUser?: boolean;
}

/** UniBee can fail a call that has worked: its answer was lost, or it says "invoice not paid". */
export const mayHaveWorked = (error: unknown): boolean =>
  hasCode(error, "outcome_unknown") || isRefusal(error, /not paid/i);
