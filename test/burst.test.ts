import { expect, test } from "vitest";
import { MINUTE } from "./support/basics.ts";
import { gatewayLoop } from "./support/loop.ts";

// About 50 seconds, all of it the default pace: 2,000 calls at 40 a second.
test("a burst of 1,000 renewals against a limit of 50 a second loses no report", {
  timeout: 300_000,
}, async () => {
  const { unibee, charge, problems } = await gatewayLoop({
    simulator: { requestsPerSecond: 50, concurrency: 1000 },
    client: { requestsPerSecond: undefined, maxRetries: undefined, retryDelayMs: undefined },
  });
  const bills = await Promise.all(
    Array.from({ length: 1000 }, () => unibee.renewal({ wait: false })),
  );
  await unibee.advance(30 * MINUTE);

  await expect
    .poll(() => bills.filter(({ paymentId }) => unibee.getPayment(paymentId).status !== 20))
    .toEqual([]);
  expect([charge.mock.calls.length, problems]).toEqual([1000, []]);
  // Unpaced, nearly all of the first thousand calls would be refused.
  expect(unibee.calls.filter(({ code }) => code !== 0).length).toBeLessThan(200);
});
