// What an installation with every feature asks of Redis while nothing happens.
import { createUniBee } from "unibee-kit";
import { redisStore } from "unibee-kit/redis";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { listen, recordingLogger, simulator } from "./support/basics.ts";
import { paid, refunded } from "./support/loop.ts";
import { startRedis } from "./support/redis-server.ts";
import { redisServerPath } from "./support/tools.ts";

describe.skipIf(!redisServerPath)("on Redis", () => {
  test("an idle pass takes at most 40 commands, and the monitor 20", async () => {
    const [redis, unibee] = [await startRedis(), await simulator()];
    onTestFinished(redis.stop);
    const client = redis.connect();
    const { apiKey, baseUrl, gatewayKeys } = unibee.clientOptions;
    const billing = createUniBee({
      apiKey,
      baseUrl,
      store: redisStore({ client, prefix: "app" }),
      url: await listen((_, response) => response.end("success")),
      logger: recordingLogger(),
      gateways: [{ gatewayId: 71, gatewayKey: gatewayKeys[71], charge: paid, refund: refunded }],
    });
    onTestFinished(billing.close);
    billing.subscriptions.onChange(() => {});

    // The comparison of access reads a page of subscribers in every pass.
    for (let nth = 0; nth < 50; nth++) {
      const order = { externalUserId: `u${nth}`, email: `u${nth}@example.com` };
      await unibee.markInvoicePaid((await unibee.subscribe(order)).invoiceId);
    }
    const request = { method: "GET", url: "/?format=json", headers: {} };
    const monitor = async () => JSON.parse((await billing.dashboard.handle(request)).body);
    for (let pass = 0; pass < 3; pass++) await billing.reconciler.run();
    await monitor();

    const sent = vi.spyOn(client, "sendCommand");
    expect(await billing.reconciler.run()).toMatchObject({ ran: true, errors: [], synced: 0 });
    const ofPass = sent.mock.calls.length;
    sent.mockClear();
    expect(await monitor()).toMatchObject({ ok: true, warnings: [] });
    const ofMonitor = sent.mock.calls.length;

    expect(Math.min(ofPass, ofMonitor)).toBeGreaterThan(0);
    expect(ofPass).toBeLessThanOrEqual(40);
    expect(ofMonitor).toBeLessThanOrEqual(20);
  });
});
