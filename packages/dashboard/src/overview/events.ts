import { eventKey, type Html, html, isAcknowledgement } from "@unibee-kit/core/internal";
import { readLog } from "../delivery-log.ts";
import { when } from "../format.ts";
import { type Kit, membersOf } from "../kit.ts";
import { button, linkTo } from "../layout.ts";
import { type Listing, pageOf } from "./section.ts";

const eventCard = (
  id: string,
  type: string,
  reason: string,
  at: number,
): Html => html`<li class="card">
  <div class="row spread"><h3>${type}: ${linkTo(id, "event")}</h3><small>${when(at)}</small></div>
  <p>Its last try ended with: ${reason.slice(0, 300) || "no answer"}. Fix that, then replay it. A handled event does not run twice.</p>
  <div class="row">${button("Replay", { action: "replay", id })}${button("Dismiss", { action: "dismissEvent", id }, false)}</div>
</li>`;

/** Those in the newest rows of UniBee's log that the reconciler has not come to. */
async function newInLog(kit: Kit, kept: Set<string>): Promise<Html[]> {
  const { position } = (await kit.reconciler?.lastPass()) ?? {};
  const types: string[] = kit.webhooks.eventTypes();
  const attempts = await readLog(kit, 1);
  const done = new Set([
    ...kept,
    ...attempts.filter(({ response }) => isAcknowledgement(response)).map(({ eventId }) => eventId),
  ]);
  const cards: Html[] = [];
  for (const { id, eventId, webhookEvent, response, createTime } of attempts) {
    const isWanted = types.includes(webhookEvent) || types.includes("*");
    if (id <= (position?.logId ?? 0) || done.has(eventId) || !isWanted) continue;
    done.add(eventId);
    if (await kit.failedEvents.isKnown(eventId)) continue;
    if ((await kit.receiver.claims.read(eventKey(eventId)))?.state !== "completed")
      cards.push(eventCard(eventId, webhookEvent, response, createTime * 1000));
  }
  return cards;
}

export async function listEvents(kit: Kit, page: number): Promise<Listing> {
  const { failedEvents } = kit;
  const { members, total } = await membersOf(kit, failedEvents.ids);
  const kept = members.map(([id]) => id);
  const errors: unknown[] = [];
  const fresh = await newInLog(kit, new Set(kept)).catch((error) => {
    errors.push(error);
    return [];
  });
  const all = [...fresh, ...kept];

  const items: Html[] = [];
  for (const entry of kit.isMonitor ? [] : pageOf(all, page)) {
    const saved = typeof entry === "string" && (await failedEvents.read(entry));
    if (typeof entry !== "string") items.push(entry);
    else if (saved) items.push(eventCard(entry, saved.type, saved.reason, saved.lastAt));
  }
  return { items, errors, count: fresh.length + total, hasMore: pageOf(all, page + 1).length > 0 };
}
