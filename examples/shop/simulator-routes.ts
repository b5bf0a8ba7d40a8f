// The buttons that make the simulator do what UniBee or an operator would. A real shop has none.
import express from "express";
import type { UniBee } from "unibee-kit";
import type { Simulator } from "unibee-kit/testing";
import type { Payments } from "./payments.ts";
import { requireUser } from "./sign-in-routes.ts";
import { signedIn, userOf } from "./users.ts";

const HOUR_MS = 3_600_000;

export function simulatorRoutes(
  unibee: Simulator,
  { subscriptions }: UniBee,
  payments: Payments,
): express.Router {
  const routes = express.Router();
  let stranded = 0;

  routes.post("/simulator/skip", async (_request, response) => {
    await unibee.advance(31 * 24 * HOUR_MS);
    response.redirect(303, "/");
  });

  // The saved card is lost, and the clock moves an hour into the grace period.
  routes.post("/simulator/miss", requireUser, async (request, response) => {
    const { id } = signedIn(request);
    const [subscription] = (await subscriptions.sync(id)).subscriptions;
    if (subscription) {
      payments.savedCards.delete(id);
      await unibee.advance(Math.max(0, subscription.periodEnd.getTime() + HOUR_MS - unibee.now()));
    }
    response.redirect(303, "/");
  });

  routes.post("/simulator/refund", async (request, response) => {
    async function refund() {
      const { paymentId = "" } = unibee.getInvoice(String(request.body?.invoiceId));
      await unibee.refund({ paymentId, wait: false });
    }
    // The simulator refuses the second click, and the billing page shows the first one's refund.
    if (userOf(request)?.isOperator) await refund().catch(() => {});
    response.redirect(303, "/");
  });

  // Another customer's renewal comes due, and UniBee loses the event.
  routes.post("/simulator/strand", async (request, response) => {
    const externalUserId = `regular-${++stranded}`;
    payments.savedCards.set(externalUserId, "4242");
    unibee.faults.dropEvent({ type: "payment.created" });
    await unibee.renewal({ externalUserId, wait: false });
    response.redirect(303, userOf(request) ? "/admin/billing" : "/");
  });

  return routes;
}
