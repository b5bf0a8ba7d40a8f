// The promises, checked against the provider's ledger and UniBee's records. Nothing in this folder is
// the kit's. It is asked only what an app would ask: who has access, and which problems are open.
import { checkAccess, checkEvents, watchAccess } from "./access.ts";
import { checkDoubleClicks, checkLastCancellations, watchActions } from "./actions.ts";
import { watchCharges } from "./charges.ts";
import { checkMoney } from "./money.ts";
import { checkProblems } from "./problems.ts";

/** The checks that are made while the run goes on. */
export function watchRun(parts) {
  const access = watchAccess(parts);
  const checkAction = watchActions(parts);
  return {
    onProviderCall: watchCharges(parts),
    onWrite: access.onWrite,
    onActionEnded(action) {
      access.onActionEnded(action);
      checkAction(action);
    },
  };
}

export function checkEnd(parts, { openProblems, accessByUser }) {
  const { world, unibee, seen } = parts;
  const unresolved = [...openProblems, ...seen.dismissed];
  // Where the kit has stopped and asked, it cannot know yet that the money moved.
  const inDoubt = new Set(
    unresolved.filter(({ code }) => /unknown|overdue/.test(code)).map(({ paymentId }) => paymentId),
  );
  const isForgotten = ({ invoiceId }) =>
    1000 * unibee.invoiceOf(invoiceId).createTime < world.forgotAt;
  const knowledge = {
    open: openProblems,
    unresolved,
    isForgotten,
    isKnown: (entry) => !inDoubt.has(entry.paymentId) && !isForgotten(entry),
  };

  checkMoney(parts, knowledge);
  checkProblems(parts, knowledge);
  checkEvents(parts);
  checkAccess(parts, accessByUser);
  checkDoubleClicks(parts);
}

export function checkFarewell(parts, { openProblems }, errorByUser) {
  checkLastCancellations(
    parts,
    { unresolved: [...openProblems, ...parts.seen.dismissed] },
    errorByUser,
  );
}
