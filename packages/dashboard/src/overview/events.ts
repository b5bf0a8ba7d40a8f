import { eachAtOnce, type Html, html, isAcknowledgement } from "@unibee-kit/core/internal";
import { type Attempt, idsInBody, readLog } from "../delivery-log.ts";
import { when } from "../format.ts";
import type { Kit } from "../kit.ts";
import { button, linkTo } from "../layout.ts";
import { read } from "../reading.ts";
import { type Listing, MAX_SCANNED, NOTHING, PAGE_SIZE, type WantedPage } from "./listing.ts";
import { type Cause, type Entry, type IsListed, withoutSymptoms } from "./symptoms.ts";

function eventCard(id: string, type: string, reason: string, at: number): Html {
  return html`<li class="card">
    <div class="row spread"><h3>${type}: ${linkTo(id, "event")}</h3><small>${when(at)}</small></div>
    <p>Its last try ended with: ${reason.slice(0, 300) || "no answer"}</p>
    <p>Fix that, then replay it. A handled event does not run twice.</p>
    <div class="row">${button("Replay", { action: "replay", id })}${button("Dismiss", { action: "dismissEvent", id }, false)}</div>
  </li>`;
}

/** Only these two events stay unacknowledged because their money is not settled. */
function causeOf(type: string, body: string): Cause | undefined {
  const { paymentId, refundId } = idsInBody(body);
  if (type === "payment.created" && paymentId) return { kind: "payment", id: paymentId };
  if (type === "refund.created" && refundId) return { kind: "refund", id: refundId };
  return undefined;
}

/** The unacknowledged events in the newest rows of UniBee's log that the reconciler has not come to. */
async function newInLog(kit: Kit): Promise<Attempt[]> {
  const { position } = (await kit.reconciler?.lastPass()) ?? {};
  const types: string[] = kit.webhooks.eventTypes();
  const attempts = await readLog(kit, 1);
  const seen = new Set(
    attempts.filter(({ response }) => isAcknowledgement(response)).map(({ eventId }) => eventId),
  );
  const found: Attempt[] = [];
  for (const attempt of attempts) {
    const { id, eventId, webhookEvent } = attempt;
    const isWanted = types.includes(webhookEvent) || types.includes("*");
    if (id <= (position?.logId ?? 0) || seen.has(eventId) || !isWanted) continue;
    seen.add(eventId);
    if (await kit.failedEvents.isKnown(eventId)) continue;
    if ((await kit.failedEvents.stateOf(eventId)) !== "completed") found.push(attempt);
  }
  return found;
}

function entryOfAttempt({ failedEvents }: Kit, attempt: Attempt): Entry {
  const { eventId, webhookEvent, body, response, createTime } = attempt;
  return {
    cause: causeOf(webhookEvent, body),
    async render() {
      // UniBee's log has only the app's short answer, and never the listener's error.
      const reason = (await failedEvents.lastErrorOf(eventId)) ?? response;
      return eventCard(eventId, webhookEvent, reason, createTime * 1000);
    },
  };
}

/** The events that the reconciler keeps trying, oldest first. */
async function keptEntries({ failedEvents }: Kit, limit: number): Promise<Entry[]> {
  const ids = await failedEvents.list({ offset: 0, limit });
  const entries = new Map<string, Entry>();
  await eachAtOnce(ids, async (id) => {
    const saved = await failedEvents.read(id);
    if (!saved) return;
    entries.set(id, {
      cause: causeOf(saved.type, failedEvents.bodyOf(saved)),
      render: () => eventCard(id, saved.type, saved.reason, saved.lastAt),
    });
  });
  return ids.flatMap((id) => entries.get(id) ?? []);
}

export async function listEvents(kit: Kit, page: WantedPage, isListed: IsListed): Promise<Listing> {
  const keptCount = await kit.failedEvents.count();
  const { value: fresh = [], error } = await read(kit, newInLog(kit));
  const errors = error === undefined ? [] : [error];
  const total = fresh.length + keptCount;
  if (page === "counts only") return { ...NOTHING, count: total, errors };

  const entries = [
    ...fresh.map((attempt) => entryOfAttempt(kit, attempt)),
    ...(await keptEntries(kit, MAX_SCANNED + page * PAGE_SIZE)),
  ];
  return { ...(await withoutSymptoms({ entries, total }, page, isListed)), errors };
}
