// A bank can send a refund back after it has succeeded, and UniBee has no call to take a success
// back. The provider's two reports can arrive in either order, so each looks for the other.
import type { Notes } from "../../idempotency/notes.ts";
import { refundMayBeReversed, refundReversed } from "../findings.ts";
import type { Reversals } from "../flow.ts";
import { failedRefundKey } from "../keys.ts";
import type { Ledgers } from "../records/ledgers.ts";
import type { RefundResult } from "../types.ts";

interface Needs {
  notes: Notes;
  ledgers: Ledgers<RefundResult>;
  hasSucceededAtUniBee(refundId: string): Promise<boolean>;
}

export function createReversals({
  notes,
  ledgers,
  hasSucceededAtUniBee,
}: Needs): Reversals<RefundResult> {
  return {
    async ofFailure(id, { externalRefundId }, wasSuperseded) {
      if (externalRefundId !== undefined)
        await notes.update(failedRefundKey(id, externalRefundId), () => ({}));
      const current = (await ledgers.read(id)).current?.result;
      // Another id is an earlier try, whose failure has come late.
      const isReversed =
        current?.status === "refunded"
          ? [undefined, current.externalRefundId].includes(externalRefundId)
          : wasSuperseded && (await hasSucceededAtUniBee(id));
      return isReversed ? refundReversed(id) : undefined;
    },

    async ofSuccess(id, { externalRefundId = "" }) {
      const { call } = await ledgers.read(id);
      const returned = call.state === "returned" ? call.report.result : undefined;
      const hasFailed =
        returned?.status === "failed" && returned.externalRefundId === externalRefundId;
      if (!hasFailed && !(await notes.read(failedRefundKey(id, externalRefundId))))
        return undefined;
      return refundMayBeReversed(id, externalRefundId);
    },
  };
}
