import express from "express";
import { createUniBee } from "unibee-kit";
import { webhookMiddleware } from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { providerConformance } from "unibee-kit/testing";
import { onTestFinished } from "vitest";
import { listen, recordingLogger, simulator } from "./basics.ts";

/** An app on the simulator, whose gateway has this provider's handlers, and one customer of it. */
export async function appWith(provider, kind, simulatorOptions) {
  const unibee = await simulator(simulatorOptions);
  const problems = [];
  const app = express();
  const url = await listen(app);
  const billing = createUniBee({
    apiKey: unibee.apiKey,
    baseUrl: unibee.url,
    store: memoryStore(),
    url,
    logger: recordingLogger(),
    gateways: [{ gatewayId: 71, gatewayKey: unibee.gatewayKey, ...provider.handlers }],
    client: { requestsPerSecond: Number.POSITIVE_INFINITY, retryDelayMs: 0 },
    reconciler: { olderThanMs: 0 },
    onProblem: ({ code }) => problems.push(code),
  });
  app.post("/", webhookMiddleware(billing.webhooks));
  unibee.addEndpoint(url, ["payment.created", "refund.created"]);
  onTestFinished(provider.close);
  onTestFinished(billing.close);

  const externalUserId = provider.newCustomer(kind);
  return {
    unibee,
    billing,
    gateway: billing.gateway(),
    problems,
    externalUserId,
    renewal: (scenario) => unibee.renewal({ externalUserId, ...scenario }),
    checkout: (scenario) => unibee.subscribe({ externalUserId, ...scenario }),
    balance: (currency) => provider.balanceOf(externalUserId, currency),
    isPaid: ({ invoiceId }) => unibee.getInvoice(invoiceId).status === 3,
  };
}

/** For a rule that must be judged: a skip fails the test. */
export const NO_SKIPS = {
  skip(reason) {
    throw new Error(`The rule was skipped: ${reason}`);
  },
};

/** Runs the whole suite, and gives for each rule why it was skipped, if it was. */
export async function skipsOf(setUp) {
  const skips = {};
  for (const { name, run } of providerConformance(setUp)) {
    skips[name] = undefined;
    await run({ skip: (reason) => Object.assign(skips, { [name]: reason }) });
  }
  return skips;
}
