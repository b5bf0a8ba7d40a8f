// For the kit's own packages. Users cannot reach it through `unibee-kit`, and it may change.

export { canSwap, withAbilities } from "./backends/abilities.ts";
export {
  fromColumn,
  type RecordRow,
  recordOfRow,
  toColumn,
  toKeyColumn,
} from "./backends/columns.ts";
export { explainReadOnly, isReadOnly } from "./backends/read-only-redis.ts";
export { createSweeper, SWEEP_BATCH } from "./backends/sweeper.ts";
export { isUnknownId } from "./client/envelope.ts";
export { pagesOf, sendThrough, toArray } from "./client/lists.ts";
export { PAYMENTS } from "./client/resources/payments.ts";
export { PENDING_REFUNDS } from "./client/resources/refunds.ts";
export { SUBSCRIPTIONS } from "./client/resources/subscriptions.ts";
export { DELIVERY_LOG } from "./client/resources/webhook-endpoints.ts";
export { unknownEventType } from "./events/unknown-event-type.ts";
export * from "./gateway/internal.ts";
export { withDeadline } from "./idempotency/deadline.ts";
export { WHY_SILENT } from "./idempotency/guard-store.ts";
export { createNotes, type Notes } from "./idempotency/notes.ts";
export type { Schedule } from "./idempotency/schedule.ts";
export type {
  ScheduleEntry,
  ScheduleRange,
  StoreSchedule,
  Swap,
  SwapResult,
} from "./idempotency/store.ts";
export {
  checkClient,
  checkPrefix,
  configError,
  describeIssues,
  timerOption,
  wholeNumberOption,
} from "./input/validation.ts";
export { messageOf } from "./logging/describe-error.ts";
export { createLog, type Log } from "./logging/log.ts";
export { printable } from "./logging/redact.ts";
export { type OptionNames, warnOfUnknownOptions } from "./logging/unknown-options.ts";
export * from "./meter/internal.ts";
export type {
  FailedJob,
  JobResult,
  Queue,
  QueueConsumer,
  QueueJob,
  ReportJob,
} from "./queue/queue.ts";
export { type ReconcilerFeature, reconcilerOf } from "./reconcile/create-reconciler.ts";
export { createFailedEvents, type FailedEvents } from "./reconcile/failed-events.ts";
export {
  createBodyReader,
  eventIdOf,
  isAcknowledgement,
  scanLog,
} from "./recovery/delivery-log.ts";
export { backoffMs } from "./runtime/backoff.ts";
export { inBatches } from "./runtime/batching.ts";
export { eachAtOnce } from "./runtime/each-at-once.ts";
export { processWide } from "./runtime/process-wide.ts";
export { sleep, waitAtMost } from "./runtime/timing.ts";
export { checkApiKeys, checkKey } from "./signing/keys.ts";
export * from "./subscriptions/internal.ts";
export { type Content, Html, html } from "./text/html.ts";
export { money, NO_DECIMALS } from "./text/money.ts";
export { isAcknowledged } from "./webhooks/answers.ts";
export { type Receiver, receiverOf } from "./webhooks/feature.ts";
export { dismissedJobKey, eventKey } from "./webhooks/keys.ts";
export { RESEND_WINDOW_MS } from "./webhooks/settings.ts";
