import { createClient, createReconciler, createSubscriptions } from "unibee-kit";
import { webhookMiddleware } from "unibee-kit/express";
import { onTestFinished } from "vitest";
import { listen, receiver, simulator } from "./basics.ts";

export const DAY = 86_400_000;
export const [SOLO, TEAM, BUSINESS, EXTRA, TRIAL] = [912, 913, 914, 915, 916];

/** The code that an action rejects with, or nothing if it succeeds. */
export const codeOf = (action) =>
  action.then(
    () => undefined,
    (error) => error.code ?? error,
  );

/** A `fetch` that lets `edit` change the data of each answer under `path`. */
export const rewriting = (path, edit) => async (url, init) => {
  const response = await fetch(url, init);
  if (!url.includes(path)) return response;
  const answer = await response.json();
  if (answer.data) edit(answer.data);
  return Response.json(answer, { status: response.status });
};

/** One server of an app that has subscriptions. The client does not retry. */
export function saasServer(unibee, options = {}) {
  const { webhooks, logger, store } = receiver({ apiKey: unibee.apiKey, ...options.webhooks });
  onTestFinished(webhooks.close);
  const client = createClient({ ...unibee.clientOptions, maxRetries: 0, ...options.client });
  return {
    webhooks,
    logger,
    store,
    client,
    subscriptions: createSubscriptions({ client, webhooks, ...options.subscriptions }),
  };
}

/** The simulator and such a server, joined over HTTP. */
export async function saas(options = {}) {
  const unibee = await simulator(options.simulator);
  const server = saasServer(unibee, options);
  const { client, webhooks, subscriptions } = server;
  const url = await listen(webhookMiddleware(webhooks));
  unibee.addEndpoint(url, webhooks.eventTypes());
  const pay = (link) => unibee.markInvoicePaid(link.split("/").at(-1));

  return {
    ...server,
    unibee,
    url,
    pay,
    reconcile: () => createReconciler({ client, webhooks, url }).run(),
    /** Checks a user out, and pays. Gives the subscription's id. */
    async subscriber(user, input) {
      const { link, subscriptionId } = await subscriptions.checkout(user, {
        planId: TEAM,
        email: `${user}@example.com`,
        ...input,
      });
      await (link ? pay(link) : unibee.settle());
      return subscriptionId;
    },
    /** The calls to UniBee that `work` causes. */
    async callsOf(work) {
      const before = unibee.calls.length;
      await work();
      return unibee.calls.slice(before).map(({ path }) => path);
    },
  };
}
