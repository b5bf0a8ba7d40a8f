import type { MoneyState, ReconcileReport } from "@unibee-kit/core";
import { type Content, eachAtOnce, type Html, html } from "@unibee-kit/core/internal";
import { customerLink } from "../customer.ts";
import { count, inWords, price, when } from "../format.ts";
import type { Kit } from "../kit.ts";
import { facts, linkTo } from "../layout.ts";
import { NEEDS_SETTLING, STATE_ADVICE } from "../money/advice.ts";
import { renderControls } from "../money/controls.ts";
import { read } from "../reading.ts";
import { BATCH, type Candidate, pendingAtUniBee, unsettledInStore } from "./candidates.ts";
import { type Listing, NOTHING, type WantedPage } from "./listing.ts";

/** The most batches that one request reads in search of a stranded payment. */
const MAX_BATCHES = 10;

/** UniBee's clock dates a payment, and the app's clock dates a reconciler pass. */
const CLOCK_MARGIN_MS = 5 * 60_000;

type Stranded = Candidate & { state: MoneyState; version: string };

export interface StrandedListing extends Listing {
  /** Those that `count` counts. */
  ids: Set<string>;
}

const isOverdue = ({ olderThanMs }: Kit, { since }: Candidate): boolean =>
  olderThanMs === 0 || Date.now() - since >= olderThanMs;

/** Oldest first. */
async function strandedAmong(candidates: Candidate[]): Promise<Stranded[]> {
  // Where an id is on both lists, the later entry wins, which has UniBee's record.
  const byId = new Map(candidates.map((candidate) => [candidate.id, candidate]));
  const stranded: Stranded[] = [];
  await eachAtOnce(byId.values(), async (candidate) => {
    const { kind, id, gateway, live } = candidate;
    const tools = gateway.operator[kind];
    const { state, version } = await tools.assess(id, live);
    if (!NEEDS_SETTLING.includes(state) && state !== "unknown") return;
    // Without UniBee's record, nothing says that an untouched one is due.
    if (!live && (state === "uncollected" || state === "queued")) return;
    // One with a problem is on the list of problems instead.
    if ((await tools.openProblems(id)).length === 0)
      stranded.push({ ...candidate, state, version });
  });
  return stranded.sort((a, b) => a.since - b.since);
}

function candidateCard({ kind, id, since, live }: Candidate, content: Content): Html {
  return html`<li class="card">
    <div class="row spread"><h3>${inWords(kind)} ${linkTo(id, kind)}</h3><small>${when(since)}</small></div>
    ${live && facts({ Customer: customerLink(live.detail.user), Amount: live.money && price(live.money) })}
    ${content}
  </li>`;
}

function strandedCard(kit: Kit, stranded: Stranded): Html {
  const { kind, id, gateway, state, version } = stranded;
  const target = { kind, id, gatewayId: gateway.gatewayId };
  return candidateCard(stranded, [
    html`<p>${STATE_ADVICE[state]} ${!isOverdue(kit, stranded) && "It is recent, so it may still settle by itself."}</p>`,
    renderControls([state === "unknown" ? "record" : "settle"], target, version),
  ]);
}

const uncheckedCard = (candidate: Candidate): Html =>
  candidateCard(
    candidate,
    html`<p class="unread">It is pending at UniBee. Without the store, the kit cannot tell whether it is stranded, or whether its money has moved.</p>`,
  );

/** A pass with no errors has settled, or raised a problem for, all that was created before this time. */
function reconciledUntil({ reconciler }: Kit, lastPass: ReconcileReport | undefined): number {
  if (!reconciler || !lastPass || lastPass.errors.length > 0) return 0;
  return lastPass.startedAt.getTime() - reconciler.olderThanMs - CLOCK_MARGIN_MS;
}

/** Also says whether a later batch could hold a stranded one that nobody has looked at. */
async function checkBatch(
  kit: Kit,
  batch: number,
  { withCards, reconciled }: { withCards: boolean; reconciled: number },
): Promise<StrandedListing & { isRestUnchecked: boolean }> {
  const [pending, unsettled] = await Promise.all([
    read(kit, pendingAtUniBee(kit, batch)),
    read(kit, unsettledInStore(kit, batch)),
  ]);
  const { candidates: atUniBee = [], total = 0, restCreatedBy = 0 } = pending.value ?? {};
  const candidates = [...(unsettled.value?.candidates ?? []), ...atUniBee].filter(
    (candidate) => withCards || isOverdue(kit, candidate),
  );
  const stranded = unsettled.ok ? await read(kit, strandedAmong(candidates)) : unsettled;
  const overdue = stranded.value?.filter((one) => isOverdue(kit, one)) ?? [];
  const hasMoreInStore = unsettled.value?.hasMore === true;

  let items: Html[] = [];
  if (withCards)
    items = stranded.ok
      ? stranded.value.map((one) => strandedCard(kit, one))
      : atUniBee.map(uncheckedCard);
  return {
    count: overdue.length,
    ids: new Set(overdue.map(({ id }) => id)),
    items,
    errors: [pending.error, stranded.error].filter((error) => error !== undefined),
    hasMore: hasMoreInStore || total > (batch + 1) * BATCH,
    isRestUnchecked: hasMoreInStore || restCreatedBy > reconciled,
    note:
      total > BATCH
        ? `UniBee has ${count(total)} pending. Each page checks ${BATCH}, newest first.`
        : undefined,
  };
}

/**
 * The first page gives the verdict. So it reads on until it finds a stranded one, reaches the end,
 * or reaches those that the reconciler has checked. If it has to stop sooner, it says so.
 */
export async function listStranded(
  kit: Kit,
  page: WantedPage,
  lastPass: ReconcileReport | undefined,
): Promise<StrandedListing> {
  if (kit.gateways.length === 0) return { ...NOTHING, ids: new Set() };
  const how = { withCards: page !== "counts only", reconciled: reconciledUntil(kit, lastPass) };
  if (page !== "counts only" && page > 0) {
    const unchecked = `Only page ${page + 1} of the pending payments and refunds was checked.`;
    return { ...(await checkBatch(kit, page, how)), unchecked };
  }

  const items: Content[] = [];
  for (let batch = 0; ; batch++) {
    const listing = await checkBatch(kit, batch, how);
    items.push(...listing.items);
    if (listing.count > 0 || listing.errors?.length) return { ...listing, items };
    if (!listing.isRestUnchecked) return { ...listing, items, hasMore: false };
    if (batch + 1 === MAX_BATCHES) {
      const unchecked = `Only the newest ${count(MAX_BATCHES * BATCH)} pending payments and refunds were checked. The reconciler checks the older ones.`;
      return { ...listing, items, unchecked };
    }
  }
}
