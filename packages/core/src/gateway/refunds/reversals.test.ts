import { expect, test } from "vitest";
import { gatewayLoop } from "#support/loop";

const success = { status: "refunded", externalRefundId: "re_1" };
const failure = { status: "failed", externalRefundId: "re_1", failureReason: "account closed" };

async function refundThat(handler) {
  const loop = await gatewayLoop({ refund: (request) => handler(request, loop) });
  const { refundId } = await loop.unibee.refund(await loop.unibee.renewal());
  const report = (result) => loop.gateway.reportRefund({ refundId, ...result });
  return { ...loop, refundId, report };
}

test("a refund that fails after it succeeded is a problem", async () => {
  const { report, problems, refundId } = await refundThat(() => success);
  expect(await report(failure)).toEqual({ outcome: "superseded" });
  expect(problems).toMatchObject([{ code: "refund_reversed", refundId }]);
});

test("so is one whose failure overtakes the handler's success", async () => {
  const { codes, unibee, refundId } = await refundThat(async ({ refundId }, { gateway }) => {
    await gateway.reportRefund({ refundId, ...failure });
    return success;
  });
  expect([codes(), unibee.getRefund(refundId).status]).toEqual([["refund_reversed"], 20]);
});

test.each([
  ["the provider's webhook", { status: "pending" }, [failure, success, failure, success]],
  ["the handler", failure, [success]],
])("so is a success that comes late, after a failure from %s", async (_, returned, reports) => {
  const { report, codes } = await refundThat(() => returned);
  for (const result of reports) await report(result);
  expect(codes()).toEqual(["paid_after_cancel", "refund_reversed"]);
});

test("a failed try under another id is no reversal, but UniBee had given the refund up", async () => {
  const { report, codes, unibee, refundId } = await refundThat(() => ({ status: "pending" }));
  const earlierTry = { ...failure, externalRefundId: "re_0" };
  for (const result of [earlierTry, success, earlierTry]) await report(result);
  expect([codes(), unibee.getRefund(refundId).status]).toEqual([["paid_after_cancel"], 20]);
});
