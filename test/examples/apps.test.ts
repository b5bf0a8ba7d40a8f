import { describe, expect, onTestFinished, test } from "vitest";
import { MINUTE, simulator } from "../support/basics.ts";
import { freePort } from "../support/net.ts";
import { envFor, startExample, startNode } from "../support/programs.ts";
import { startRedis } from "../support/redis-server.ts";
import { redisServerPath } from "../support/tools.ts";

describe("the demo", () => {
  const demo = (...preload) =>
    startNode(["--import", "tsx", ...preload, "examples/demo/demo.ts"]).ended;

  test("plays five steps and ends by itself", async () => {
    const { code, stdout } = await demo();
    expect([code, stdout.match(/^ +ok /gm).length]).toEqual([0, 5]);
  });

  test("exits with 1 when a step goes wrong", async () => {
    const offline =
      "data:text/javascript,globalThis.fetch = () => Promise.reject(new Error('offline'))";
    expect(await demo("--import", offline)).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("WRONG"),
    });
  });
});

test.each(["express", "koa"])("the %s app settles a renewal and its refund", async (name) => {
  const unibee = await simulator();
  const { url, output } = await startExample(name, envFor(unibee));
  unibee.addEndpoint(url);
  const { paymentId, invoiceId } = await unibee.renewal();
  const { refundId } = await unibee.refund({ paymentId });
  expect([unibee.getInvoice(invoiceId).status, unibee.getRefund(refundId).status]).toEqual([3, 20]);
  await expect.poll(() => output.stdout).toContain(`Invoice ${invoiceId} is paid`);
});

test.skipIf(!redisServerPath).each(["up", "down"])(
  "the production app recovers on start-up, and stops on SIGTERM with Redis %s",
  async (state) => {
    const redis = await startRedis();
    onTestFinished(redis.stop);
    const [unibee, PORT] = [
      await simulator({ startTime: Date.now() - 60 * MINUTE }),
      await freePort(),
    ];
    unibee.addEndpoint(`http://127.0.0.1:${PORT}/webhooks/unibee`, ["payment.created"]);
    const { invoiceId } = await unibee.renewal();
    await unibee.advance(30 * MINUTE);

    const REDIS_URL = `redis://127.0.0.1:${redis.connection.port}`;
    const { child, output, ended } = await startExample("production", {
      ...envFor(unibee),
      PORT,
      REDIS_URL,
    });
    await expect.poll(() => output.stdout).toContain(`Invoice ${invoiceId} is paid`);
    await expect.poll(() => output.stdout).toContain("Recovered 1, failed 0");
    if (state === "down") await redis.kill();
    child.kill("SIGTERM");
    expect((await ended).code).toBe(0);
  },
);
