// What the buttons do. Each ends in the same function as a webhook would.
import { waitAtMost } from "@unibee-kit/core/internal";
import type { Kit } from "../kit.ts";
import { reasonOf, UNIBEE_WAIT_MS } from "../reading.ts";
import { type Action, type ActionResult, caution, type Form, failed } from "./action.ts";
import { dismissUsage, sync } from "./customers.ts";
import { dismiss } from "./dismiss.ts";
import { dismissEvent, dismissJob, reconcile, replay, retry } from "./events.ts";
import { record } from "./record.ts";
import { settle } from "./settle.ts";

const ACTIONS = new Map<string, Action>(
  Object.entries({
    settle,
    record,
    dismiss,
    retry,
    dismissJob,
    dismissEvent,
    dismissUsage,
    replay,
    reconcile,
    sync,
  }),
);

/** An action that gives up on UniBee by itself has a second left to say what it has saved. */
const ACTION_WAIT_MS = UNIBEE_WAIT_MS + 1000;

const STILL_RUNNING = caution(
  "This is taking long, and goes on in the background. Open the page again in a minute to see how it has ended.",
);

async function idsForLog({ gateways }: Kit, { id, kind, gatewayId }: Form): Promise<object> {
  const gateway = gateways.find((one) => String(one.gatewayId) === gatewayId);
  if (!gateway || (kind !== "payment" && kind !== "refund")) return {};
  const story = await gateway.operator[kind].inspect(id, undefined).catch(() => undefined);
  return { [`${kind}Id`]: id, invoiceId: story?.invoiceId };
}

async function runAndLog(kit: Kit, action: Action, form: Form): Promise<ActionResult> {
  const result = await action(kit, form).catch((error) => failed(reasonOf(error)));
  if ("ask" in result) return result;
  kit.receiver.settings.log.warn(`An operator used ${form.action} in the dashboard.`, {
    action: form.action,
    id: form.id,
    ...(await idsForLog(kit, form)),
    [result.tone === "bad" ? "failed" : "done"]: result.text,
  });
  return result;
}

export async function act(kit: Kit, fields: URLSearchParams): Promise<ActionResult> {
  // A confirmation repeats the form's fields, and each page has a token of its own.
  fields.delete("_csrf");
  const form: Form = { id: "", ...Object.fromEntries(fields) };
  const action = ACTIONS.get(form.action ?? "");
  if (!action) return failed("There is no such action.");
  const running = kit.receiver.track(runAndLog(kit, action, form));
  return waitAtMost<ActionResult>(ACTION_WAIT_MS, running, () => STILL_RUNNING);
}
