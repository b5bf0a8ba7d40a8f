import type { ChargeResult, RefundResult } from "@unibee-kit/core";
import type { Answer } from "./recorder.ts";
import { need, skip } from "./skip.ts";
import type { TestBed } from "./test-bed.ts";

/**
 * Many SDKs retry a broken call by themselves, which would hide a mistake in the handler. So this
 * repeats `attempt` with one more fault in a row, until it says that the fault reached the handler.
 */
export async function untilFaultIsFelt(
  bed: TestBed,
  fault: "loseNextAnswer" | "failNextCall",
  attempt: (injectFault: () => Promise<void>) => Promise<boolean>,
): Promise<void> {
  const inject = need(bed.provider, fault);
  for (let faults = 1; faults <= 4; faults++) {
    const wasFelt = await attempt(async () => {
      for (let count = 0; count < faults; count++) await inject();
    });
    if (wasFelt) return;
  }
  skip(`four calls of ${fault} in a row never reached the handler; turn the SDK's retries off`);
}

/** Whether a handler came away without the provider's answer. */
export function feltFault(answer: Answer<ChargeResult | RefundResult>): boolean {
  const { externalTransactionId, externalRefundId } = Object(answer);
  return answer.status === "failed" || !(externalTransactionId ?? externalRefundId);
}
