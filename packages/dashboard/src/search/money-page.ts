import { PaymentStatus, RefundStatus } from "@unibee-kit/core";
import { type Content, html, type OperatorTools } from "@unibee-kit/core/internal";
import { customerLink } from "../customer.ts";
import { inWords, price, statusName } from "../format.ts";
import type { Kit } from "../kit.ts";
import { card, facts, idText, linkTo, STORE_IS_DOWN, whenRead } from "../layout.ts";
import { controlsFor, STATE_ADVICE } from "../money/advice.ts";
import { idempotencyKeyOf, renderControls } from "../money/controls.ts";
import { problemCard } from "../money/problem-card.ts";
import { type AnyLive, type MoneyKind, readLive, type Target } from "../money/target.ts";
import { read } from "../reading.ts";
import { type Found, nothingIn } from "./found.ts";
import { renderTimeline } from "./money-timeline.ts";

type KitRecord = Awaited<ReturnType<OperatorTools["inspect"]>> & {
  target: Target;
  waitingFor: string | undefined;
};

/** Asks every gateway, because UniBee may have moved the payment to another one since. */
async function readRecord(
  { gateways }: Kit,
  kind: MoneyKind,
  id: string,
  live: AnyLive | undefined,
): Promise<KitRecord | undefined> {
  const records = await Promise.all(
    gateways.map(async (gateway) => {
      const tools = gateway.operator[kind];
      const { waitingFor } = await tools.assess(id, live);
      const target = { kind, id, gatewayId: gateway.gatewayId };
      return { ...(await tools.inspect(id, live)), waitingFor, target };
    }),
  );
  const isTouched = ({ state, problems }: KitRecord): boolean =>
    problems.length > 0 || (state !== "uncollected" && state !== "not_due");
  const record =
    records.find(({ target }) => target.gatewayId === live?.gatewayId) ?? records.find(isTouched);
  return record && { ...record, problems: records.flatMap(({ problems }) => problems) };
}

function renderLive(live: AnyLive | undefined): Content {
  if (!live) return "UniBee does not know this id.";
  const { detail, ids, gatewayId, money } = live;
  const shared = {
    Amount: money && price(money),
    Customer: customerLink(detail.user),
    Name: [detail.user?.firstName, detail.user?.lastName].join(" ").trim(),
    Gateway: gatewayId,
  };
  if ("refund" in detail) {
    return facts({
      Status: statusName(RefundStatus, detail.refund.status),
      ...shared,
      Payment: linkTo(ids.paymentId, "payment"),
      Reason: detail.refund.refundComment,
    });
  }
  const { refundAmount = 0, currency } = detail.payment;
  return facts({
    Status: statusName(PaymentStatus, detail.payment.status),
    ...shared,
    Refunded: refundAmount > 0 && price({ amount: refundAmount, currency }),
    Invoice: linkTo(ids.invoiceId, "invoice"),
    Transaction: detail.payment.gatewayPaymentId,
    Failure: detail.payment.failureReason,
  });
}

function renderRecord(record: KitRecord | undefined): Content {
  if (!record) return "None of this app's gateways has handled it.";
  const { target, state, attempts, result, lastError, history } = record;
  const dismissed = history.filter(({ step }) => step === "dismissed");
  return facts({
    State: inWords(state),
    "Waits for": linkTo(record.waitingFor, "payment"),
    Attempts: attempts,
    "Idempotency key": idempotencyKeyOf(target),
    Result: result?.status,
    "Booked on": linkTo(history.findLast(({ bookedOn }) => bookedOn)?.bookedOn, "payment"),
    // The result stays "paid" after a chargeback, so the problem is the only sign of one.
    Dismissed: dismissed.map(({ status = "" }) => inWords(status)).join(", "),
    // It is shown as text, since it comes from outside and could lead anywhere.
    Link: result?.status === "redirect" && result.paymentLink,
    Failure: result?.status === "failed" && result.failureReason,
    "Last error": lastError,
  });
}

/** A problem's advice replaces the state's, which knows less. */
async function renderNextStep(kit: Kit, record: KitRecord): Promise<Content> {
  const { target, state, version, problems } = record;
  if (problems.length === 0)
    return [
      html`<p>${STATE_ADVICE[state]}</p>`,
      renderControls(controlsFor(state), target, version),
    ];
  const cards = await read(kit, Promise.all(problems.map((problem) => problemCard(kit, problem))));
  return whenRead("Its problems", cards, (items) => html`<ul>${items}</ul>`);
}

export async function moneyPage(kit: Kit, kind: MoneyKind, id: string): Promise<Found> {
  const live = await read(kit, readLive(kit, kind, id));
  const record = await read(kit, readRecord(kit, kind, id, live.value));
  if (!live.value && !record.value) return nothingIn(live, record);

  const gap =
    (!live.ok || !record.ok) && html`<p class="unread">This lacks what could not be read.</p>`;
  const title = `${inWords(kind)} ${id}`;
  const content = html`<h1>${inWords(kind)} ${idText(id)}</h1>
    ${!record.ok && STORE_IS_DOWN}
    ${record.value && (await renderNextStep(kit, record.value))}
    <div class="beside">
      ${card("The kit's record", whenRead("The kit's record", record, renderRecord))}
      ${card("UniBee's record", whenRead("UniBee", live, renderLive))}
    </div>
    ${card("Timeline", [gap, renderTimeline(record.value?.history ?? [], live.value)])}`;
  return { title, content };
}
