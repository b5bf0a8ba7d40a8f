import {
  type Inspection,
  type PaymentDetail,
  PaymentStatus,
  type RefundDetail,
  RefundStatus,
  type Step,
} from "@unibee-kit/core";
import {
  type Content,
  type GatewayFeature,
  type Html,
  html,
  inspectWith,
  isUnknownId,
  type Live,
  livePayment,
  liveRefund,
  messageOf,
  money,
} from "@unibee-kit/core/internal";
import { inWords, statusName, when } from "../format.ts";
import { briefly, type Kit } from "../kit.ts";
import { banner, card, facts, hidden, linkTo, type Page } from "../layout.ts";
import { ADVICE, NEEDS_SETTLING, problemCard, settleButton, type Target } from "../money.ts";

type Kind = Target["kind"];
type AnyLive = Live<PaymentDetail> | Live<RefundDetail>;
type Story = Omit<
  Inspection<{ status: string; paymentLink?: string; failureReason?: string | undefined }, unknown>,
  "unibee"
>;

async function readLive({ client }: Kit, kind: Kind, id: string): Promise<AnyLive> {
  if (kind === "refund")
    return liveRefund((await client.refunds.get({ refundId: id }, briefly())).refundDetail);
  return livePayment((await client.payments.get({ paymentId: id }, briefly())).paymentDetail);
}

/** The story at the gateway that has one: the payment may have moved since. */
async function readStory({ gateways }: Kit, kind: Kind, id: string, live: AnyLive | undefined) {
  const tell = (gateway: GatewayFeature): Promise<Story> =>
    kind === "payment"
      ? inspectWith(gateway.payments, id, live as Live<PaymentDetail>)
      : inspectWith(gateway.refunds, id, live as Live<RefundDetail>);
  const all = await Promise.all(
    gateways.map(async (gateway) => ({ gatewayId: gateway.gatewayId, ...(await tell(gateway)) })),
  );
  const own = all.find(({ gatewayId }) => gatewayId === live?.gatewayId);
  const story =
    own ??
    all.find(
      ({ state, problems }) =>
        problems.length > 0 || (state !== "uncollected" && state !== "not_due"),
    );
  return story && { ...story, problems: all.flatMap(({ problems }) => problems) };
}

function describeStep({ step, attempt, status, externalId, error }: Step): string {
  const result = `${status}${externalId ? ` as ${externalId}` : ""}`;
  const texts: Record<Step["step"], string> = {
    threw: `Attempt ${attempt} threw: ${error}`,
    returned: error
      ? `Attempt ${attempt} returned no valid result: ${error}`
      : `Attempt ${attempt} returned ${result}`,
    reported: `The app reported ${result}`,
    looked_up: error ? `The lookup failed: ${error}` : `The lookup found ${result}`,
    dismissed: `A person dismissed ${status}`,
    sent: `UniBee accepted ${result}`,
    send_failed: `Sending ${result} failed: ${error}`,
    not_sent: `Not sent, as UniBee had moved on: ${result}`,
  };
  return texts[step];
}

function atUniBee({ detail, ids, gatewayId, money: due }: AnyLive): {
  record: Html;
  times: [number | undefined, string][];
} {
  const { user } = detail;
  const shared = {
    Amount: due && money(due),
    Customer:
      user &&
      html`${[user.firstName, user.lastName].join(" ")} ${user.email} (${user.externalUserId ? linkTo(user.externalUserId, "user") : linkTo(String(user.id), "account")})`,
    Gateway: gatewayId,
  };
  if ("refund" in detail) {
    const { status, refundComment, createTime, refundTime } = detail.refund;
    const record = facts({
      Status: statusName(RefundStatus, status),
      ...shared,
      Payment: linkTo(ids.paymentId, "payment"),
      Reason: refundComment,
    });
    return {
      record,
      times: [
        [createTime, "created"],
        [refundTime, "booked"],
      ],
    };
  }
  const { status, gatewayPaymentId, failureReason, createTime, paidTime, cancelTime } =
    detail.payment;
  const own = {
    Invoice: linkTo(ids.invoiceId, "invoice"),
    Transaction: gatewayPaymentId,
    Failure: failureReason,
  };
  return {
    record: facts({ Status: statusName(PaymentStatus, status), ...shared, ...own }),
    times: [
      [createTime, "created"],
      [cancelTime, "cancelled"],
      [paidTime, "booked"],
    ],
  };
}

const recordForm = (
  target: Target,
  version: string,
): Html => html`<form method="post" class="row fields">
  ${hidden({ action: "record", ...target, version })}
  <label>What the provider shows<select name="status">
    <option value="${target.kind === "payment" ? "paid" : "refunded"}">The money moved</option><option value="failed">No money moved</option>
  </select></label>
  <label>The provider's id<input name="externalId" autocomplete="off"></label>
  <button>Record…</button>
</form>`;

function kitRecord(target: Target, story: Story): Content {
  const { state, attempts, result, lastError } = story;
  return facts({
    State: inWords(state),
    Attempts: attempts,
    Key: `unibee-${target.kind}-${target.id}`,
    Result: result?.status,
    // As text, since it comes from outside and could lead anywhere.
    Link: result?.paymentLink,
    Failure: result?.failureReason,
    "Last error": lastError,
  });
}

/** Gives nothing if neither UniBee nor the store knows the id. */
export async function moneyPage(kit: Kit, kind: Kind, id: string): Promise<Page | undefined> {
  const warnings: string[] = [];
  const live = await readLive(kit, kind, id).catch((error) => {
    if (!isUnknownId(error)) warnings.push(`UniBee could not be read. ${messageOf(error)}`);
    return undefined;
  });
  const story = await readStory(kit, kind, id, live).catch(
    (error) => void warnings.push(`The kit's record could not be read. ${messageOf(error)}`),
  );
  if (!live && !story && warnings.length === 0) return undefined;

  const unibee = live && atUniBee(live);
  const target = story && { kind, id, gatewayId: story.gatewayId };
  const steps = [
    ...(unibee?.times ?? []).flatMap(([at, what]) =>
      at ? { at: at * 1000 + (what === "created" ? 0 : 999), text: `UniBee ${what} it` } : [],
    ),
    ...(story?.history ?? []).map((step) => ({ at: step.at.getTime(), text: describeStep(step) })),
  ].sort((a, b) => a.at - b.at);
  // One that is older than the store holds its invoice even after UniBee has replaced it.
  const canRecord =
    story &&
    (["unknown", "uncollected", "awaiting_provider", "awaiting_customer"].includes(story.state) ||
      story.problems.some(({ code }) => code === "older_than_store"));

  const title = `${inWords(kind)} ${id}`;
  const content = html`<h1>${title}</h1>
    ${warnings.map((warning) => banner("warn", warning))}
    ${
      story &&
      target &&
      html`<p>${ADVICE[story.state].join(" ")}</p>
      <div class="row">${NEEDS_SETTLING.includes(story.state) && settleButton(target)}</div>
      <ul>${story.problems.map(problemCard)}</ul>`
    }
    <div class="beside">
      ${card("The kit's record", story && target ? kitRecord(target, story) : "There is none here.")}
      ${card("UniBee's record", unibee?.record ?? "There is none to show.")}
    </div>
    ${card("Timeline", html`<ol class="timeline">${steps.map(({ at, text }) => html`<li>${text}<small>${when(at)}</small></li>`)}</ol>`)}
    ${canRecord && target && card("Record a result that you have checked at the provider", recordForm(target, story.version))}`;
  return { title, content };
}
