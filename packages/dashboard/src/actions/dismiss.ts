// Dismisses a payment's or a refund's problem.
import type { GatewayErrorCode } from "@unibee-kit/core";
import type { Kit } from "../kit.ts";
import { readBilledAgain } from "../money/billed-again.ts";
import { gatewayOf, type Target, targetIn, toolsFor } from "../money/target.ts";
import { read } from "../reading.ts";
import { type ActionResult, caution, done, type Form } from "./action.ts";
import { askToConfirm } from "./confirmation.ts";

/** Nothing else on the dashboard shows that such a customer is about to lose what they paid for. */
async function mayBePaidAndUnrenewed(kit: Kit, target: Target, code: unknown): Promise<boolean> {
  const open = await toolsFor(kit, target).openProblems(target.id);
  const problem = open.find((one) => one.code === code && one.newerPaymentId);
  if (!problem) return false;
  const { value: billed } = await read(kit, readBilledAgain(kit, problem));
  return !billed || billed.stage === "held";
}

export async function dismiss(kit: Kit, form: Form): Promise<ActionResult> {
  const target = targetIn(form);
  const { id, code, raisedAt } = form;
  if (form.confirmed !== "yes" && (await mayBePaidAndUnrenewed(kit, target, code))) {
    return askToConfirm(kit, form, {
      question: "Dismiss this problem?",
      warning: "The customer has paid, but nothing shows that their subscription is renewed.",
      consequence: "Dismissing renews nothing, and the kit will not remind you again.",
      yes: "Yes, I have settled it another way",
    });
  }

  await gatewayOf(kit, target).gateway.dismiss({
    code: code as GatewayErrorCode,
    raisedAt: raisedAt ? new Date(raisedAt) : undefined,
    [`${target.kind}Id`]: id,
  });
  const open = await toolsFor(kit, target).openProblems(id);
  if (open.some((problem) => problem.code === code))
    return caution(`${id} has had this problem again since the page was shown. That one is open.`);
  return done(`The problem of ${id} is dismissed.`);
}
