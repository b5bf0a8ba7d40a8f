// For the kit's own packages. Users cannot reach it through `unibee-kit`, and it may change.
export { unknownEventType } from "./events/unknown-event-type.ts";
export { withDeadline } from "./idempotency/deadline.ts";
export { messageOf } from "./logging/describe-error.ts";
export { createLog, type Log } from "./logging/log.ts";
export { printable } from "./logging/redact.ts";
export { type OptionNames, warnOfUnknownOptions } from "./logging/unknown-options.ts";
export { processWide } from "./process-wide.ts";
export type {
  JobResult,
  Queue,
  QueueConsumer,
  QueueJob,
  ReportJob,
} from "./queue/queue.ts";
export { explainReadOnly, isReadOnly } from "./read-only-redis.ts";
export {
  createBodyReader,
  eventIdOf,
  isAcknowledgement,
  scanLog,
} from "./recovery/delivery-log.ts";
export { checkApiKeys, checkKey } from "./signing/keys.ts";
export { sleep, waitAtMost } from "./timing.ts";
export { checkPrefix, configError, timerOption, wholeNumberOption } from "./validation.ts";
export { RESEND_WINDOW_MS } from "./webhooks/settings.ts";
