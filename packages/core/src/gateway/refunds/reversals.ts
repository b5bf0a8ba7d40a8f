// A bank can send a refund back after it has succeeded, and UniBee has no call to take a success
// back. The provider's two reports can arrive in either order, so each looks for the other.
import { failedRefundKey } from "../../idempotency/keys.ts";
import type { Notes } from "../../idempotency/notes.ts";
import type { Finding, Reversals } from "../flow.ts";
import type { Ledgers } from "../records/ledgers.ts";
import type { RefundResult } from "../types.ts";

interface Parts {
  notes: Notes;
  ledgers: Ledgers<RefundResult>;
  hasSucceededAtUniBee(refundId: string): Promise<boolean>;
}

const reversed = (message: string): Finding => ({ code: "refund_reversed", message });

export function createReversals({
  notes,
  ledgers,
  hasSucceededAtUniBee,
}: Parts): Reversals<RefundResult> {
  return {
    async ofFailure(id, { externalRefundId }, wasSuperseded) {
      if (externalRefundId !== undefined)
        await notes.update(failedRefundKey(id, externalRefundId), () => ({}));
      const standing = (await ledgers.read(id)).standing?.result;
      // Another id is an earlier try, whose failure has come late.
      const isReversed =
        standing?.status === "refunded"
          ? [undefined, standing.externalRefundId].includes(externalRefundId)
          : wasSuperseded && (await hasSucceededAtUniBee(id));
      if (!isReversed) return undefined;
      return reversed(
        `Refund ${id} has failed after it succeeded. UniBee still shows it as refunded, but the customer does not have the money. Pay it out another way at the provider.`,
      );
    },

    async ofSuccess(id, { externalRefundId = "" }) {
      const { call } = await ledgers.read(id);
      const returned = call.state === "returned" ? call.report.result : undefined;
      const hasFailed =
        returned?.status === "failed" && returned.externalRefundId === externalRefundId;
      if (!hasFailed && !(await notes.read(failedRefundKey(id, externalRefundId))))
        return undefined;
      return reversed(
        `Refund ${id} was reported as failed, and then as refunded, both as ${externalRefundId}. UniBee shows it as refunded, but the failure may be the newer of the two. Look it up at the provider, and pay it out another way if it has failed.`,
      );
    },
  };
}
