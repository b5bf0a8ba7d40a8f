// A store knows which UniBee its saved access came from.
import { createClient, createSubscriptions } from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";
import { expect, test, vi } from "vitest";
import { receiver, simulator } from "#support/basics";

async function sandbox() {
  const [unibee, store] = [await simulator(), memoryStore()];
  const deploy = (server, { apiKey = server.apiKey, ...more } = {}) =>
    createSubscriptions({
      client: createClient({ ...server.clientOptions, maxRetries: 0, ...more }),
      webhooks: receiver({ apiKey, store }).webhooks,
    });
  await unibee.markInvoicePaid((await unibee.subscribe({ externalUserId: "u1" })).invoiceId);
  await deploy(unibee).sync("u1");
  return { unibee, deploy };
}

test("going live gives no access, and checkout works", async () => {
  const { deploy } = await sandbox();
  const server = await simulator();
  const live = deploy(server);
  server.faults.serverError({ times: Infinity });
  await expect(live.access("u1")).rejects.toMatchObject({ code: "server_error" });
  server.faults.clear();
  expect((await live.access("u1")).active).toBe(false);
  expect((await live.checkout("u1", { planId: 913, email: "u1@example.com" })).status).toBe(
    "pending",
  );
});

test("a new key or a new address keeps access, even while UniBee is down", async () => {
  const { unibee, deploy } = await sandbox();
  const rotated = deploy(unibee, { apiKey: `${unibee.apiKey}2` });
  const moved = deploy(unibee, { baseUrl: `${unibee.url}/elsewhere` });
  const listener = vi.fn();
  rotated.onChange(listener);
  unibee.faults.serverError({ times: Infinity });
  expect([(await rotated.access("u1")).active, (await moved.access("u1")).active]).toEqual([
    true,
    true,
  ]);
  unibee.faults.clear();
  await rotated.access("u1");
  const calls = unibee.calls.length;
  expect([(await rotated.access("u1")).active, unibee.calls.length]).toEqual([true, calls]);
  expect(listener.mock.calls.filter(([{ before }]) => before.active)).toEqual([]);
});

test("no cache may keep UniBee's answers", async () => {
  const { unibee, deploy } = await sandbox();
  const send = vi.fn(fetch);
  await deploy(unibee, { fetch: send }).sync("u1");
  expect(new Set(send.mock.calls.map(([, { cache }]) => cache))).toEqual(new Set(["no-store"]));
});
