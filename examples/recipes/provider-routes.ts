import type { MollieClient } from "@mollie/api-client";
import express, { type Router } from "express";
import type Stripe from "stripe";
import type { ExternalGateway } from "unibee-kit";
import { onMollieWebhook } from "./mollie.ts";
import { onStripeEvent } from "./stripe.ts";

// Express 5 answers a rejection with 500, and the provider then calls again.
export function mollieRoute(gateway: ExternalGateway, mollie: MollieClient): Router {
  const router = express.Router();
  router.post("/webhooks/mollie", express.urlencoded(), async (request, response) => {
    await onMollieWebhook(gateway, mollie, request.body?.id);
    response.end();
  });
  return router;
}

// Mount it ahead of express.json(), because Stripe signs the raw bytes.
export function stripeRoute(gateway: ExternalGateway, stripe: Stripe, secret: string): Router {
  const router = express.Router();
  router.post("/webhooks/stripe", express.raw({ type: "*/*" }), async (request, response) => {
    const signature = request.get("stripe-signature") ?? "";
    const event = await stripe.webhooks
      .constructEventAsync(request.body, signature, secret)
      .catch(() => undefined);
    if (event) await onStripeEvent(gateway, stripe, event);
    response.sendStatus(event ? 200 : 400);
  });
  return router;
}
