import type { DeliveryResult } from "../logging/outcomes.ts";

/** What to send back, as `text/plain`. */
export interface Answer {
  readonly status: number;
  readonly body: string;
}

/** How far a delivery got. */
export interface Verdict {
  result: DeliveryResult;
  error?: unknown;
}

export const TEXT_PLAIN = "text/plain; charset=utf-8";

const answer = (status: number, body: string): Answer => Object.freeze({ status, body });

// UniBee accepts these exact bytes and nothing else, not even a trailing newline.
const SUCCESS = answer(200, "success");

export const ANSWERS: Record<DeliveryResult, Answer> = {
  handled: SUCCESS,
  queued: SUCCESS,
  duplicate: SUCCESS,
  ignored: SUCCESS,
  in_progress: answer(409, "in progress"),
  failed: answer(500, "listener failed"),
  timed_out: answer(503, "timed out"),
  unavailable: answer(503, "unavailable"),
  closed: answer(503, "shutting down"),
  unauthorized: answer(401, "unauthorized"),
  invalid: answer(400, "not an event"),
  aborted: answer(400, "incomplete body"),
  too_large: answer(413, "body too large"),
  body_consumed: answer(500, "raw body unavailable"),
};

export const isAcknowledged = (result: DeliveryResult): boolean => ANSWERS[result] === SUCCESS;
