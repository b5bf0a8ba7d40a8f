// Stripe's real SDK, joined to the fake through the fault proxy.
import { Agent } from "node:http";
import Stripe from "stripe";
import { createFaultProxy } from "unibee-kit/testing";
import { stripeHandlers } from "../../examples/recipes/stripe.ts";
import { serve } from "./net.ts";
import { stripeFake } from "./stripe-fake.ts";

/** Some of the SDK's calls have hosts of their own, so its agent refuses all but the proxy. */
export function stripeClientFor(proxy, port = proxy.port) {
  const httpAgent = new (class extends Agent {
    createConnection(options, ...rest) {
      if (options.host !== "127.0.0.1" || Number(options.port) !== proxy.port)
        throw new Error(`A test may reach only its proxy, and not ${options.host}:${options.port}`);
      return super.createConnection(options, ...rest);
    }
  })({ keepAlive: true });
  const address = { protocol: "http", host: "127.0.0.1", port, httpAgent };
  const stripe = new Stripe("sk_test_fake", { ...address, maxNetworkRetries: 0, telemetry: false });
  // The SDK repeats a call on a broken connection once, whatever it is told. It need not wait first.
  stripe.getInitialNetworkRetryDelay = () => 0;
  return stripe;
}

/** The recipe and its controls, as `providerConformance` takes them. */
export async function stripeOnLoopback() {
  const fake = stripeFake();
  const server = await serve(fake.app);
  const proxy = await createFaultProxy({ target: server.url });
  const stripe = stripeClientFor(proxy);
  return {
    ...fake,
    stripe,
    handlers: stripeHandlers({
      stripe,
      defaultReturnUrl: "https://app.example.com/billing",
      customerOf: async (externalUserId) => externalUserId,
    }),
    currencies: ["EUR", "JPY"],
    loseNextAnswer: proxy.loseNextAnswer,
    failNextCall: proxy.failNextCall,
    close: () => Promise.all([proxy.close(), server.close()]),
  };
}
