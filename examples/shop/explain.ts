import { type ErrorCode, UniBeeKitError } from "unibee-kit";

const EXPLANATIONS: Partial<Record<ErrorCode, string>> = {
  invalid_input: "Choose one of the plans on offer, and a number of seats.",
  price_changed: "The price has changed. Please look at it again.",
  token_expired: "That price is too old. Please look at it again.",
  token_invalid: "That price was for another order.",
  discount_needs_change: "A code can only be used together with an upgrade.",
  payment_pending: "A payment of yours is on its way. Try again once it has arrived.",
  change_scheduled:
    "Your subscription is set to change or end. If you have cancelled it, resume it first.",
  already_subscribed: "You have a subscription already.",
  no_subscription: "You have no such subscription.",
  email_taken:
    "Another account is already billed under your email address. Sign out, and sign in with that account or with another address.",
};

/** Gives words for what the customer can put right by themselves, and throws anything else again. */
export function explain(error: unknown): string {
  if (!(error instanceof UniBeeKitError)) throw error;
  const text = error.code === "invalid_discount" ? error.unibeeMessage : EXPLANATIONS[error.code];
  if (!text) throw error;
  return text;
}
