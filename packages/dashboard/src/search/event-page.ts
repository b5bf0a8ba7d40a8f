import { type Content, html } from "@unibee-kit/core/internal";
import { type Attempt, findInLog, idsInBody, PAGES_TO_SEARCH } from "../delivery-log.ts";
import { when } from "../format.ts";
import type { Kit } from "../kit.ts";
import {
  button,
  card,
  facts,
  idText,
  linkTo,
  STORE_IS_DOWN,
  timeline,
  whenRead,
} from "../layout.ts";
import { read } from "../reading.ts";
import { type Found, nothingIn } from "./found.ts";

const STATES = { completed: "Handled", running: "Being handled", open: "Tried, and not finished" };

async function readRecord({ failedEvents }: Kit, id: string) {
  const [state, kept, lastError] = await Promise.all([
    failedEvents.stateOf(id),
    failedEvents.read(id),
    failedEvents.lastErrorOf(id),
  ]);
  return { state, kept, lastError: lastError ?? kept?.reason };
}

function renderAttempts(attempts: Attempt[]): Content {
  if (attempts.length === 0)
    return `None is among the newest ${100 * PAGES_TO_SEARCH} rows of its log.`;
  const items = attempts.map(
    ({ response, createTime }) =>
      html`<li>${response.slice(0, 300) || "No answer"}<small>${when(createTime * 1000)}</small></li>`,
  );
  return timeline(items.reverse());
}

export async function eventPage(kit: Kit, id: string): Promise<Found> {
  const [record, log] = await Promise.all([
    read(kit, readRecord(kit, id)),
    read(kit, findInLog(kit, id)),
  ]);
  const { state, kept } = record.value ?? {};
  const attempt = log.value?.[0];
  if (!state && !kept && !attempt) return nothingIn(log, record);

  const ids = idsInBody(kept ? kit.failedEvents.bodyOf(kept) : attempt?.body);
  const about = facts({
    Type: attempt?.webhookEvent ?? kept?.type,
    Payment: linkTo(ids.paymentId, "payment"),
    Refund: linkTo(ids.refundId, "refund"),
    Invoice: linkTo(ids.invoiceId, "invoice"),
  });
  const own = whenRead("The kit's record", record, ({ lastError }) =>
    facts({
      State: state ? STATES[state] : "Never run",
      "Last error": state !== "completed" && lastError,
      Dismissed: kept?.dismissedAt !== undefined && when(kept.dismissedAt),
    }),
  );
  const canReplay = record.ok && state !== "completed" && Boolean(kept ?? attempt);
  const content = html`<h1>Event ${idText(id)}</h1>
    ${!record.ok && STORE_IS_DOWN}
    ${about}
    <div class="row">${canReplay && button("Replay", { action: "replay", id })}</div>
    <div class="beside">
      ${card("The kit's record", own)}
      ${card("UniBee's attempts", whenRead("UniBee's log", log, renderAttempts))}
    </div>`;
  return { title: `Event ${id}`, content };
}
