// The buttons for events, failed jobs and the reconciler.
import { createNotes, dismissedJobKey, isAcknowledged, messageOf } from "@unibee-kit/core/internal";
import { findInLog } from "../delivery-log.ts";
import type { Kit } from "../kit.ts";
import { caution, done, type Form, failed, type Notice, needed } from "./action.ts";

const NO_LONGER_FAILED = caution("That job is no longer among the failed ones.");

export async function retry({ queues }: Kit, { id, queue }: Form): Promise<Notice> {
  const isRetried = await needed(queues[Number(queue)], "such queue").retry(id);
  return isRetried ? done("The job is back in the queue.") : NO_LONGER_FAILED;
}

export async function dismissJob({ queues, receiver }: Kit, { id, queue }: Form): Promise<Notice> {
  const notes = createNotes(receiver.settings.store, receiver.settings);
  const keep = (job: object) => notes.update(dismissedJobKey(id), () => ({ job, at: Date.now() }));
  const isDismissed = await needed(queues[Number(queue)], "such queue").dismiss?.(id, keep);
  return isDismissed ? done("The job is dismissed.") : NO_LONGER_FAILED;
}

export async function dismissEvent(kit: Kit, { id }: Form): Promise<Notice> {
  if (await kit.failedEvents.read(id)) await kit.failedEvents.dismiss(id);
  else {
    const [attempt] = await findInLog(kit, id);
    if (!attempt) return failed(`${id} is not among the newest rows of UniBee's log.`);
    await kit.failedEvents.dismiss(id, { type: attempt.webhookEvent, body: attempt.body });
  }
  return done(`${id} is dismissed. Search for it to replay it after all.`);
}

export async function replay(kit: Kit, { id }: Form): Promise<Notice> {
  let verdict = await kit.failedEvents.retry(id);
  if (!verdict) {
    const [attempt] = await findInLog(kit, id);
    if (!attempt)
      return failed(`${id} is not among the newest rows of UniBee's log, so it was not replayed.`);
    verdict = await kit.receiver.replay(attempt.body, { isAutomatic: true });
  }
  const text = `The replay of ${id} ended as ${verdict.result}.`;
  if (isAcknowledged(verdict.result)) return done(text);
  return failed(`${text} ${verdict.error ? messageOf(verdict.error) : ""}`);
}

export async function reconcile(kit: Kit): Promise<Notice> {
  const report = await needed(kit.reconciler, "reconciler").reconciler.run();
  const { ran, errors, replayed, collected, paidOut, reported, synced } = report;
  if (errors[0]) return failed(`The pass failed at ${errors[0].step}: ${errors[0].message}`);
  if (!ran) return caution("Another server is making a pass now.");
  return done(
    `The pass replayed ${replayed}, collected ${collected}, paid out ${paidOut}, reported ${reported} and synced ${synced}.`,
  );
}
