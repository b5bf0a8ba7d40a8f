import type { MoneyState, PaymentDetail, RefundDetail } from "@unibee-kit/core";
import {
  assess,
  eachAtOnce,
  type GatewayFeature,
  html,
  type Live,
  livePayment,
  liveRefund,
  money,
  PAYMENTS,
  PENDING_REFUNDS,
  pagesOf,
  sendThrough,
} from "@unibee-kit/core/internal";
import { count, when } from "../format.ts";
import { briefly, type Kit, membersOf } from "../kit.ts";
import { linkTo } from "../layout.ts";
import { ADVICE, NEEDS_SETTLING, settleButton, type Target } from "../money.ts";
import { customerLink } from "../search/customers.ts";
import { type Listing, NOTHING, pageOf } from "./section.ts";

const ROWS = 100;

type Found = Target & {
  gateway: GatewayFeature;
  since: number;
  live?: Live<PaymentDetail> | Live<RefundDetail>;
};

/** One call for payments and one for refunds, however many gateways there are. */
async function pendingAtUniBee({ client, gateways }: Kit, page: number) {
  const [send, gatewayIds] = [
    sendThrough(client.request),
    gateways.map(({ gatewayId }) => gatewayId),
  ];
  const filter = { status: 10, gatewayId: gatewayIds.length === 1 ? gatewayIds[0] : undefined };
  const [payments, refunds] = await Promise.all([
    pagesOf(send, PAYMENTS, filter, briefly())(page, ROWS),
    pagesOf(send, PENDING_REFUNDS, { gatewayIds }, briefly())(page, ROWS),
  ]);
  const records = [
    ...payments.rows
      .filter((row) => PAYMENTS.matches(row, filter))
      .map((row) => ["payment", livePayment(row)] as const),
    ...refunds.rows
      .filter((row) => PENDING_REFUNDS.matches(row, {}))
      .map((row) => ["refund", liveRefund(row)] as const),
  ];
  const found = records.flatMap(([kind, live]): Found[] => {
    const gateway = gateways.find(({ gatewayId }) => gatewayId === live.gatewayId);
    return gateway
      ? [{ kind, gateway, gatewayId: live.gatewayId, id: live.id, since: live.createdAt, live }]
      : [];
  });
  return { found, total: Math.max(payments.total, refunds.total) };
}

/** Money that may have moved, also for payments that UniBee has cancelled since. */
async function unsettledInStore(kit: Kit): Promise<Found[]> {
  const found: Found[] = [];
  for (const gateway of kit.gateways) {
    for (const kind of ["payment", "refund"] as const) {
      const { members } = await membersOf(kit, gateway[`${kind}s`].unsettled);
      found.push(
        ...members.map(([id, since]) => ({
          kind,
          gateway,
          gatewayId: gateway.gatewayId,
          id,
          since,
        })),
      );
    }
  }
  return found;
}

async function stateOf({ kind, gateway, id, live }: Found): Promise<MoneyState | undefined> {
  // It is on the list of problems instead.
  if ((await gateway[`${kind}s`].problems.open(id)).length > 0) return undefined;
  const { state } =
    kind === "payment"
      ? await assess(gateway.payments, id, live as Live<PaymentDetail>)
      : await assess(gateway.refunds, id, live as Live<RefundDetail>);
  // Without UniBee's record, nothing says that an untouched one is due.
  if (!live && (state === "uncollected" || state === "queued")) return undefined;
  return NEEDS_SETTLING.includes(state) || state === "unknown" ? state : undefined;
}

export async function listStranded(kit: Kit, page: number): Promise<Listing> {
  if (kit.gateways.length === 0) return NOTHING;
  const errors: unknown[] = [];
  const pending = await pendingAtUniBee(kit, page).catch((error) => {
    errors.push(error);
    return { found: [], total: 0 };
  });
  const unsettled = await unsettledInStore(kit);
  const candidates = new Map(
    [...pageOf(unsettled, page), ...pending.found].map((found) => [found.id, found]),
  );
  const states = new Map<Found, MoneyState | undefined>();
  await eachAtOnce(candidates.values(), async (found) => states.set(found, await stateOf(found)));

  const isOverdue = ({ since }: Found): boolean =>
    kit.olderThanMs === 0 || Date.now() - since >= kit.olderThanMs;
  const stranded = [...candidates.values()]
    .filter((found) => states.get(found))
    .sort((a, b) => a.since - b.since);
  const items = stranded.map((found) => {
    const { kind, gatewayId, id, since, live } = found;
    const state = states.get(found) as MoneyState;
    return html`<li class="card">
      <div class="row spread"><h3>${kind === "payment" ? "Payment" : "Refund"} ${linkTo(id, kind)}${live?.money && `, ${money(live.money)}`}</h3><small>${when(since)}</small></div>
      ${live?.detail.user && html`<p>Customer: ${customerLink(live.detail.user)}</p>`}
      <p>${ADVICE[state].join(" ")} ${!isOverdue(found) && "It is recent, so it may still settle by itself."}</p>
      ${state !== "unknown" && html`<div class="row">${settleButton({ kind, gatewayId, id })}</div>`}
    </li>`;
  });

  return {
    errors,
    items,
    count: stranded.filter(isOverdue).length,
    hasMore: pending.total > (page + 1) * ROWS || pageOf(unsettled, page + 1).length > 0,
    note:
      pending.total > ROWS
        ? `UniBee has ${count(pending.total)} pending. Each page checks ${ROWS}, newest first.`
        : undefined,
  };
}
