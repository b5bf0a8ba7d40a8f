// Is compiled to CommonJS, and bundled both ways.
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { createClient, createDashboard, createWebhooks } from "unibee-kit";
import { dashboardMiddleware, webhookMiddleware } from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { buildDelivery, createSimulator } from "unibee-kit/testing";

export const webhooks = createWebhooks({ apiKey: "ub_test_key", store: memoryStore() });

async function main() {
  const unibee = await createSimulator();
  const dashboard = createDashboard({ client: createClient(unibee.clientOptions), webhooks });
  const page = dashboardMiddleware(dashboard, { authorize: () => true });
  const receive = webhookMiddleware(webhooks);
  const server = createServer((request, response) =>
    (request.method === "POST" ? receive : page)(request, response, console.error),
  );
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  const delivery = buildDelivery("invoice.paid", {}, { apiKey: "ub_test_key" });
  const [answer, shown] = [await fetch(url, { method: "POST", ...delivery }), await fetch(url)];
  const [, title] = /· (\w+)<\/title>/.exec(await shown.text()) ?? [];
  console.log(`${answer.status} ${await answer.text()}, ${shown.status} ${title}`);
  server.close().closeAllConnections();
  await unibee.close();
}

main();
