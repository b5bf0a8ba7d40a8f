import { eventKey, html, messageOf } from "@unibee-kit/core/internal";
import { PAGES_TO_SEARCH, readLog } from "../delivery-log.ts";
import { when } from "../format.ts";
import type { Kit } from "../kit.ts";
import { banner, button, card, facts, linkTo, type Page } from "../layout.ts";

const STATES = { completed: "Handled", running: "Being handled", open: "Tried, and not finished" };

export async function eventPage(kit: Kit, id: string): Promise<Page | undefined> {
  const warnings: string[] = [];
  const warn = (what: string) => (error: unknown) =>
    void warnings.push(`${what} could not be read. ${messageOf(error)}`);
  const [record, kept, log] = await Promise.all([
    kit.receiver.claims.read(eventKey(id)).catch(warn("The kit's record")),
    kit.failedEvents.read(id).catch(() => undefined),
    readLog(kit, PAGES_TO_SEARCH).catch(warn("UniBee's log")),
  ]);
  const attempts = (log ?? []).filter(({ eventId }) => eventId === id).reverse();
  if (!record && !kept && attempts.length === 0 && warnings.length === 0) return undefined;

  // Ids only: a body can hold a login link.
  const { payment, refund, invoiceId } = JSON.parse(attempts[0]?.body ?? "{}");
  const own = facts({
    Type: attempts[0]?.webhookEvent ?? kept?.type,
    State: record ? STATES[record.state] : "Never run",
    "Last error": kept?.reason,
    Payment: linkTo(payment?.paymentId, "payment"),
    Refund: linkTo(refund?.refundId, "refund"),
    Invoice: linkTo(invoiceId, "invoice"),
  });
  const tries = attempts.map(
    ({ response, createTime }) =>
      html`<li>${response.slice(0, 300) || "No answer"}<small>${when(createTime * 1000)}</small></li>`,
  );
  const canReplay = record?.state !== "completed" && (kept || attempts.length > 0);
  const content = html`<h1>Event ${id}</h1>${warnings.map((warning) => banner("warn", warning))}
    <div class="row">${!!canReplay && button("Replay", { action: "replay", id })}</div>
    <div class="beside">
      ${card("The kit's record", own)}
      ${card("UniBee's attempts", tries.length > 0 ? html`<ol class="timeline">${tries}</ol>` : `None is among the newest ${100 * PAGES_TO_SEARCH} rows of its log.`)}
    </div>`;
  return { title: `Event ${id}`, content };
}
