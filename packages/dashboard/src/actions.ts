// What the buttons do. Each ends in the same function as a webhook would.
import { type GatewayErrorCode, UniBeeKitError } from "@unibee-kit/core";
import {
  createNotes,
  dismissedJobKey,
  html,
  isAcknowledged,
  isOlderThanStore,
  messageOf,
} from "@unibee-kit/core/internal";
import { PAGES_TO_SEARCH, readLog } from "./delivery-log.ts";
import { inWords } from "./format.ts";
import type { Kit } from "./kit.ts";
import { button, type Page } from "./layout.ts";

export type ActionResult = { done: string } | { failed: string } | { ask: Page };

type Form = Record<string, string | undefined>;
type Action = (kit: Kit, form: Form & { id: string }) => Promise<ActionResult>;

function needed<T>(part: T | undefined, what: string): T {
  if (part) return part;
  throw new UniBeeKitError("invalid_input", `This app has no ${what}.`);
}

const gatewayOf = ({ gateways }: Kit, form: Form) =>
  needed(
    gateways.find(({ gatewayId }) => String(gatewayId) === form.gatewayId),
    `gateway ${form.gatewayId}`,
  );

function confirmation(form: Form, question: string, consequence: string): ActionResult {
  const content = html`<div class="card"><h1>${question}</h1><p>${consequence}</p>
    <div class="row">${button("Yes, I have checked at the provider", { ...form, confirmed: "yes" })}<a href="">Go back</a></div></div>`;
  return { ask: { title: "Confirm", content } };
}

const OUTCOMES: Record<string, string> = {
  paid: "is paid",
  refunded: "is paid out",
  failed: "has failed at the provider",
  redirect: "waits for the customer",
  pending: "waits for the provider",
  in_progress: "is being handled elsewhere",
  waiting: "waits for an earlier payment of its invoice",
  not_due: "is not due, so no money moved",
};

const ACTIONS: Record<string, Action> = {
  async settle(kit, form) {
    const { id, kind, confirmed } = form;
    const { gateway, payments, refunds } = gatewayOf(kit, form);
    const isOld = () =>
      kind === "refund" ? isOlderThanStore(refunds, id) : isOlderThanStore(payments, id);
    // The one case in which the store cannot vouch that no money has moved.
    if (confirmed !== "yes" && (await isOld()))
      return confirmation(
        form,
        `Move the money for ${id}?`,
        "It is older than the store, so the kit cannot know whether that has happened before.",
      );
    const ending = await (kind === "refund" ? gateway.payOut(id) : gateway.collect(id));
    if (ending.outcome === "problem")
      return { failed: `${id} has a problem: ${inWords(ending.code)}.` };
    return { done: `${id} ${OUTCOMES[ending.outcome]}.` };
  },

  async record(kit, form) {
    const { id, kind, status, confirmed, version } = form;
    const { gateway } = gatewayOf(kit, form);
    const externalId = form.externalId?.trim() || undefined;
    const hasMoved = status !== "failed";
    if (status !== "failed" && status !== (kind === "refund" ? "refunded" : "paid"))
      return { failed: "Say whether the money moved." };
    if (hasMoved && !externalId)
      return { failed: "Give the provider's id of the transaction. Nothing was recorded." };
    if (confirmed !== "yes") {
      const consequence = hasMoved
        ? "UniBee will book the full amount. That cannot be undone."
        : "If money did move, the customer can then be charged, or refunded, a second time.";
      return confirmation(
        form,
        `Record ${id} as ${status}${externalId ? `, with ${externalId}` : ""}?`,
        consequence,
      );
    }
    const failure = { status: "failed", failureReason: "Recorded by an operator" } as const;
    const { outcome } = await (kind === "refund"
      ? gateway.reportRefund({
          refundId: id,
          version,
          externalRefundId: externalId as string,
          ...(hasMoved ? { status: "refunded" } : failure),
        })
      : gateway.reportPayment({
          paymentId: id,
          version,
          externalTransactionId: externalId as string,
          ...(hasMoved ? { status: "paid" } : failure),
        }));
    return {
      done:
        outcome === "superseded"
          ? `UniBee was not told, because ${id} has moved on.`
          : `${id} is recorded as ${status}.`,
    };
  },

  async dismiss(kit, form) {
    const { id, kind, code, raisedAt } = form;
    await gatewayOf(kit, form).gateway.dismiss({
      code: code as GatewayErrorCode,
      raisedAt: raisedAt ? new Date(raisedAt) : undefined,
      [kind === "refund" ? "refundId" : "paymentId"]: id,
    });
    return { done: `The problem of ${id} is dismissed.` };
  },

  async retry({ queues }, { id, queue }) {
    const isRetried = await needed(queues[Number(queue)], "such queue").retry(id);
    return isRetried
      ? { done: "The job is back in the queue." }
      : { failed: "That job is no longer failed." };
  },

  async dismissJob({ queues, receiver: { settings } }, { id, queue }) {
    const keep = (job: object) =>
      createNotes(settings.store, settings).update(dismissedJobKey(id), () => ({
        job,
        at: Date.now(),
      }));
    const isDismissed = await needed(queues[Number(queue)], "such queue").dismiss?.(id, keep);
    return isDismissed
      ? { done: "The job is dismissed." }
      : { failed: "That job is no longer failed." };
  },

  async dismissEvent(kit, { id }) {
    if (await kit.failedEvents.read(id)) await kit.failedEvents.dismiss(id);
    else {
      const attempt = (await readLog(kit, PAGES_TO_SEARCH)).find(({ eventId }) => eventId === id);
      if (!attempt) return { failed: `${id} is not among the newest rows of UniBee's log.` };
      await kit.failedEvents.dismiss(id, { type: attempt.webhookEvent, body: attempt.body });
    }
    return { done: `${id} is dismissed. Search for it to replay it after all.` };
  },

  async dismissUsage(kit, { id }) {
    const meter = needed(kit.meter, "meter");
    const { value = 0 } = (await meter.counters.read(id))?.undelivered ?? {};
    await meter.dismiss(id);
    return { done: `${value} unsent of ${id} are dismissed.` };
  },

  async replay(kit, { id }) {
    let verdict = await kit.failedEvents.retry(id);
    if (!verdict) {
      const attempt = (await readLog(kit, PAGES_TO_SEARCH)).find(({ eventId }) => eventId === id);
      if (!attempt)
        return {
          failed: `${id} is not among the newest rows of UniBee's log. Use recoverWebhooks.`,
        };
      verdict = await kit.receiver.replay(attempt.body, { isAutomatic: true });
    }
    const text = `The replay of ${id} ended as ${verdict.result}.`;
    return isAcknowledged(verdict.result)
      ? { done: text }
      : { failed: `${text} ${verdict.error ? messageOf(verdict.error) : ""}` };
  },

  async sync(kit, { id, as }) {
    const { active } = await needed(kit.subscriptions, "subscriptions").subscriptions.sync(
      as === "account" ? { userId: Number(id) } : id,
    );
    return { done: `${id} is synced, and has ${active ? "access" : "no access"}.` };
  },

  async reconcile(kit) {
    const { ran, errors, replayed, collected, paidOut, reported, synced } = await needed(
      kit.reconciler,
      "reconciler",
    ).reconciler.run();
    if (errors[0]) return { failed: `The pass failed at ${errors[0].step}: ${errors[0].message}` };
    if (!ran) return { done: "Another server is making a pass now." };
    return {
      done: `The pass replayed ${replayed}, collected ${collected}, paid out ${paidOut}, reported ${reported} and synced ${synced}.`,
    };
  },
};

export async function act(kit: Kit, fields: URLSearchParams): Promise<ActionResult> {
  fields.delete("_csrf"); // Each page has its own.
  const form = { id: "", ...Object.fromEntries(fields) } as Form & { id: string };
  const { action = "", id, kind, gatewayId } = form;
  if (!Object.hasOwn(ACTIONS, action)) return { failed: "There is no such action." };
  const result = await (ACTIONS[action] as Action)(kit, form).catch((error) => ({
    failed: messageOf(error),
  }));
  if ("ask" in result) return result;

  const side = kit.gateways.find((one) => String(one.gatewayId) === gatewayId)?.[
    kind === "refund" ? "refunds" : "payments"
  ];
  const ids = side && { [`${kind}Id`]: id, ...(await side.history.read(id)).ids };
  kit.receiver.settings.log.warn(`An operator used ${action} in the dashboard.`, {
    action,
    id,
    ...ids,
    ...result,
  });
  return result;
}
