// `reportPayment` and `reportRefund`: results that the app brings by itself.
import * as z from "zod";
import { id as idField } from "../client/fields.ts";
import { parseInput } from "../validation.ts";
import type { Result } from "./flow.ts";
import { type Parts, problemFor } from "./parts.ts";
import { statesAmount, toSaved } from "./read-result.ts";
import type { Reporter, ReportOutcome } from "./reporter.ts";

export function createAppReports<R extends Result, Detail>(
  parts: Parts<R, Detail>,
  reporter: Reporter<R, Detail>,
): (input: unknown) => Promise<ReportOutcome> {
  const { flow, results, history, problems, unsettled } = parts;
  const idName = `${flow.kind}Id`;
  const idSchema = z.object({ [idName]: idField });

  const noteReport = (id: string, result: R): Promise<void> =>
    history.add(id, {
      step: "reported",
      status: result.status,
      externalId: flow.externalId(result),
    });

  /** Nothing is sent, but the invoice must not be charged again while the provider decides. */
  async function notePending(id: string, result: R): Promise<ReportOutcome> {
    await unsettled.add(id);
    const standing = await results.save(id, result, false);
    await noteReport(id, result);
    // If UniBee is down, the reconciler does this.
    await reporter.verify(id, standing, undefined).catch(() => {});
    return "pending";
  }

  /** A link's failure fails the payment only if no call, debit or other link can still pay it. */
  async function endLink(id: string, failure: R): Promise<ReportOutcome> {
    await results.save(id, failure, false);
    const progress = await results.progress(id);
    if (progress.state === "decided" && progress.result.status !== "failed") return "superseded";
    await unsettled.add(id);
    await noteReport(id, failure);
    if (progress.state !== "decided") return "superseded";
    return reporter.report(id, progress.result, { late: true });
  }

  return async (input) => {
    const id = String(parseInput(flow.names.report, idSchema, input)[idName]);
    const given = parseInput(flow.names.report, flow.schema, input);
    if (given.status === "pending") {
      // With no id it is news only after a link, where it means that the customer has paid.
      const isNews = flow.externalId(given) || (await results.latest(id))?.status === "redirect";
      return isNews ? notePending(id, given) : "pending";
    }

    if (given.status === "failed" && (await results.isOfLink(id, given).catch(() => false)))
      return endLink(id, given);

    const asked = statesAmount(given)
      ? ((await history.read(id)).money ?? (await flow.read(id)).money)
      : undefined;
    const { result, mismatch } = toSaved(flow, id, given, asked);
    if (mismatch) {
      const problem = await problemFor(parts, id, { ...mismatch, result });
      if (mismatch.isShort) {
        await notePending(id, result);
        throw await problems.raise(id, problem);
      }
      await problems.mention(id, problem);
    }

    await unsettled.add(id).catch(() => {}); // `report` logs a store that is down.
    await noteReport(id, result);
    const outcome = await reporter.report(id, result);
    const reversal =
      given.status === "failed" &&
      (await flow.reversals?.ofFailure(id, given, outcome === "superseded"));
    if (reversal) await problems.raise(id, await problemFor(parts, id, { ...reversal, result }));
    return outcome;
  };
}
