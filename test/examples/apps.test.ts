import { describe, expect, onTestFinished, test } from "vitest";
import { BACKENDS } from "../support/backends.ts";
import { MINUTE, simulator } from "../support/basics.ts";
import { freePort } from "../support/net.ts";
import { envFor, startExample, startNode } from "../support/programs.ts";

describe("the demo", () => {
  const demo = (...preload) =>
    startNode(["--import", "tsx", ...preload, "examples/demo/demo.ts"]).ended;

  test("plays every step, and ends with one debit and a renewed subscription", async () => {
    const { code, stdout } = await demo();
    expect([code, stdout.match(/^ +ok /gm).length]).toEqual([0, 11]);
    const lastStep = stdout.slice(stdout.indexOf("debit takes four days"));
    expect(lastStep.match(/app -> provider +charge/g)).toHaveLength(1);
    expect(lastStep.match(/invoice.failed/g)).toHaveLength(2);
    expect(lastStep).toMatch(/ok +{"debits":1,"renewed":true,"state":"active"/);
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

describe.each(BACKENDS)("the production app on $name", ({ start, isMissing }) => {
  test.skipIf(isMissing).each(["up", "down"])(
    "replays what it missed, and ends on SIGTERM with its storage %s",
    async (state) => {
      const [backend, unibee, PORT] = [await start(), await simulator(), await freePort()];
      onTestFinished(backend.stop);
      const env = { ...envFor(unibee), PORT, STORAGE_URL: backend.url };
      const first = await startExample("production", env);
      await expect.poll(() => first.output.stdout).toContain("Recovered 0");
      first.child.kill("SIGTERM");
      expect((await first.ended).code).toBe(0);

      await unibee.advance(5 * MINUTE); // Or the payment would be older than the store.
      const { invoiceId } = await unibee.renewal();
      await unibee.advance(30 * MINUTE);
      const { child, output, ended } = await startExample("production", env);
      await expect.poll(() => output.stdout).toContain(`Invoice ${invoiceId} is paid`);
      if (state === "down") await backend.kill();
      child.kill("SIGTERM");
      expect((await ended).code).toBe(0);
    },
  );
});
