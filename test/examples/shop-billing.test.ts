// The shop sells one product, so a second subscription has to be made beside its pages.
import express from "express";
import request from "supertest";
import { expect, test } from "vitest";
import { billingRoutes } from "../../examples/shop/billing-routes.ts";
import { signInRoutes } from "../../examples/shop/sign-in-routes.ts";
import { SOLO, saas } from "../support/saas.ts";

test("the billing page lists every subscription, and cancels the one that was chosen", async () => {
  const app = await saas();
  const { unibee, subscriptions } = app;
  // Paying an old invoice, as by a late bank transfer, brings its subscription back.
  const order = { planId: SOLO, email: "u1@example.com", gatewayId: 71 };
  const old = await subscriptions.checkout("u1", order);
  const { paymentId } = unibee.getInvoice(old.link.split("/").at(-1));
  const newer = await app.subscriber("u1");
  await app.client.payments.markPaid({ paymentId, gatewayId: 71, externalTransactionId: "late" });

  const routes = billingRoutes(app, { savedCards: new Map(), linkedInvoices: new Set() });
  const browser = request.agent(express().use(express.urlencoded(), signInRoutes(), routes));
  await browser.post("/sign-in").type("form").send({ name: "A", email: order.email });
  const { text } = await browser.get("/");
  const cancellable = text.matchAll(/action="\/cancel"><input [^>]*value="(\w+)"/g);
  const ids = [old.subscriptionId, newer];
  expect([...cancellable].map(([, id]) => id).sort()).toEqual(ids.toSorted());

  await browser.post("/cancel").type("form").send({ subscriptionId: newer }).expect(303);
  expect(ids.map((id) => unibee.getSubscription(id).cancelAtPeriodEnd)).toEqual([0, 1]);
});
