// `reportPayment` and `reportRefund`: results that the app brings by itself.
import * as z from "zod";
import { id as idField } from "../client/fields.ts";
import { parseInput } from "../validation.ts";
import type { Result } from "./flow.ts";
import { type Parts, problemFor } from "./parts.ts";
import { statesAmount, toSaved } from "./read-result.ts";
import type { Reporter, ReportOutcome } from "./reporter.ts";
import { isLinkOverDebit } from "./results.ts";

export function createAppReports<R extends Result, Detail>(
  parts: Parts<R, Detail>,
  reporter: Reporter<R, Detail>,
): (input: unknown) => Promise<ReportOutcome> {
  const { flow, results, history, problems, unsettled } = parts;
  const idName = `${flow.kind}Id`;
  const idSchema = z.object({ [idName]: idField });

  /** Nothing is sent, but the invoice must not be charged again while the provider decides. */
  async function notePending(id: string, result: R): Promise<ReportOutcome> {
    await unsettled.add(id);
    const standing = await results.save(id, result, false);
    await history.add(id, {
      step: "reported",
      status: "pending",
      externalId: flow.externalId(result),
    });
    // If UniBee is down, the reconciler does this.
    await reporter.verify(id, standing, undefined).catch(() => {});
    return "pending";
  }

  /** That a link has expired says nothing of a call or a debit, so it must not free the invoice. */
  async function isOnlyAboutLink(id: string, failure: R): Promise<boolean> {
    const link = await results.latest(id).catch(() => undefined);
    if (link?.status !== "redirect" || flow.externalId(link) !== flow.externalId(failure))
      return false;
    const progress = await results.progress(id);
    return progress.state !== "decided" || isLinkOverDebit(link, progress.result);
  }

  return async (input) => {
    const id = String(parseInput(flow.names.report, idSchema, input)[idName]);
    const given = parseInput(flow.names.report, flow.schema, input);
    if (given.status === "pending") {
      // With no id it is news only after a link, where it means that the customer has paid.
      const isNews = flow.externalId(given) || (await results.latest(id))?.status === "redirect";
      return isNews ? notePending(id, given) : "pending";
    }

    if (given.status === "failed" && (await isOnlyAboutLink(id, given))) return "superseded";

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
    await history.add(id, {
      step: "reported",
      status: result.status,
      externalId: flow.externalId(result),
    });
    const outcome = await reporter.report(id, result);
    const reversal =
      given.status === "failed" &&
      (await flow.reversals?.ofFailure(id, given, outcome === "superseded"));
    if (reversal) await problems.raise(id, await problemFor(parts, id, { ...reversal, result }));
    return outcome;
  };
}
