import type { ErrorRequestHandler } from "express";
import { type ErrorCode, UniBeeApiError, UniBeeKitError } from "unibee-kit";

// An error's own message is written for you, and can name other accounts. Customers get these.
const TRY_AGAIN = "Billing is not available right now. Please try again in a minute.";
const ANSWERS: Partial<Record<ErrorCode, [status: number, message: string]>> = {
  invalid_input: [400, "Please check your order."],
  token_invalid: [400, "Please review your order again."],
  invalid_discount: [422, "That discount code is not valid."],
  discount_needs_change: [422, "A discount code can only be added with an upgrade."],
  no_subscription: [402, "This needs a subscription."],
  already_subscribed: [409, "You have a subscription already."],
  email_taken: [409, "That email address cannot be used."],
  change_scheduled: [409, "Another change to your plan is pending."],
  payment_pending: [409, "A payment is on its way. Please try again once it has arrived."],
  price_changed: [409, "The price has changed. Please review your order again."],
  token_expired: [409, "Please review your order again."],
  in_progress: [503, TRY_AGAIN],
  outcome_unknown: [503, TRY_AGAIN],
  store_unavailable: [503, TRY_AGAIN],
};

export const billingErrors: ErrorRequestHandler = (error, _req, res, next) => {
  if (!(error instanceof UniBeeKitError) || res.headersSent) return next(error);
  const isOutage = error instanceof UniBeeApiError && error.retryable;
  const answer: [number, string] | undefined = isOutage ? [503, TRY_AGAIN] : ANSWERS[error.code];
  // Anything else, such as a wrong API key, is a fault for you to fix.
  if (!answer) return next(error);

  const [status, message] = answer;
  if (status === 503) res.set("Retry-After", "60");
  res.status(status).json({ code: error.code, message });
};
