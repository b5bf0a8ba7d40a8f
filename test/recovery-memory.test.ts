import { expect, test } from "vitest";
import { startNode } from "./support/programs.ts";

// A log that is made up page by page, so that only the kit could hold on to its bodies.
const program = `
import { createClient, createWebhooks, recoverWebhooks } from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";

const total = 2500;
const row = (id) => ({
  id, webhookEvent: "user.updated", response: "", createTime: Math.floor(Date.now() / 1000),
  body: JSON.stringify({ eventId: "ev20260615-number-" + id, eventType: "user.updated", custom: "x".repeat(60_000) }),
});
async function fetch(url) {
  const newest = total - 100 * new URL(url).searchParams.get("page");
  const endpointLogList = Array.from({ length: Math.min(100, newest) }, (_, index) => row(newest - index));
  return Response.json({ code: 0, data: { endpointLogList, total } });
}
const client = createClient({ apiKey: "key", baseUrl: "http://127.0.0.1:9", fetch, requestsPerSecond: Infinity });
const webhooks = createWebhooks({ apiKey: "key", store: memoryStore() });
webhooks.onAny(() => {});
console.log((await recoverWebhooks({ client, webhooks, endpointId: 1, since: Date.now() - 60_000 })).recovered);
`;

test("recovery runs 150 MB of bodies under a 96 MB heap", async () => {
  const { ended } = startNode([
    "--max-old-space-size=96",
    "--input-type=module",
    "--eval",
    program,
  ]);
  expect(await ended).toMatchObject({ code: 0, stdout: "2500\n" });
});
