import { createClient, createGateway, createReconciler } from "unibee-kit";
import { webhookMiddleware } from "unibee-kit/express";
import { onTestFinished, vi } from "vitest";
import { listen, receiver, simulator } from "./basics.ts";

export const paid = ({ paymentId }) => ({
  status: "paid",
  externalTransactionId: `txn-${paymentId}`,
});
export const link = (name) => ({
  status: "redirect",
  externalTransactionId: name,
  paymentLink: `https://pay.example.com/${name}`,
});
export const refunded = ({ refundId }) => ({
  status: "refunded",
  externalRefundId: `re-${refundId}`,
});

/** The simulator, a receiver and a gateway, joined over HTTP. The client does not retry. */
export async function gatewayLoop(options = {}) {
  const unibee = await simulator(options.simulator);
  const { webhooks, logger, store } = receiver({
    apiKey: unibee.apiKey,
    allowUnsigned: true,
    ...options.webhooks,
  });
  onTestFinished(webhooks.close);
  const client = createClient({ ...unibee.clientOptions, maxRetries: 0, ...options.client });
  const charge = vi.fn(options.charge ?? paid);
  const refund = vi.fn(options.refund ?? refunded);
  const problems = [];
  const onProblem = (problem) => problems.push(problem);
  const gateway = createGateway({
    gatewayId: 71,
    client,
    webhooks,
    store,
    charge,
    refund,
    onProblem,
    ...options.gateway,
  });

  const middleware = webhookMiddleware(webhooks);
  const network = { up: true };
  const url = await listen((request, response) =>
    network.up ? middleware(request, response) : response.writeHead(502).end(),
  );
  const endpointId = unibee.addEndpoint(
    url,
    options.events ?? ["payment.created", "refund.created"],
  );

  return {
    unibee,
    webhooks,
    client,
    gateway,
    store,
    logger,
    charge,
    refund,
    problems,
    network,
    endpointId,
    url,
    codes: () => problems.map(({ code }) => code),
    reconciler: (more) => createReconciler({ client, webhooks, url, olderThanMs: 0, ...more }),
    /** The last path segment of each report that reached UniBee. */
    reports: () =>
      unibee.calls
        .filter(({ path }) => path.includes("external_gateway"))
        .map(({ path }) => path.split("/").at(-1)),
    statuses: () => unibee.deliveries.map(({ status }) => status),
    /** Announces a payment again, under a new event id. */
    announce: (paymentId) => unibee.emit("payment.created", { payment: { paymentId } }),
  };
}
