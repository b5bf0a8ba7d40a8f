// Collect and Pay out.
import { messageOf, type OperatorTools } from "@unibee-kit/core/internal";
import { inWords } from "../format.ts";
import type { Kit } from "../kit.ts";
import { targetIn, toolsFor } from "../money/target.ts";
import { type ActionResult, caution, done, type Form, failed, type Notice } from "./action.ts";
import { askToConfirm } from "./confirmation.ts";
import {
  attempt,
  hasMoved,
  NO_RESULT_YET,
  NOT_TOLD,
  OUTCOMES,
  refusalWithoutStore,
  storeFailedMeanwhile,
} from "./outcomes.ts";

/** The call has thrown or is still running, so only the store knows whether money has moved. */
async function describeUnfinished(
  tools: OperatorTools,
  id: string,
  error: unknown,
): Promise<Notice> {
  const { state, result } = await tools.assess(id, undefined);
  if (state === "unreported" && result)
    return caution(`${id} ${OUTCOMES[result.status]}. ${NOT_TOLD}`);
  if (!error) return caution(`${id} ${NO_RESULT_YET}`);
  const isUntouched = state === "uncollected" || state === "queued";
  const money = isUntouched ? `No money has moved for ${id}.` : `Money may have moved for ${id}.`;
  return failed(`${money} The try ended with: ${messageOf(error)}`);
}

export async function settle(kit: Kit, form: Form): Promise<ActionResult> {
  const target = targetIn(form);
  const { id } = form;
  const tools = toolsFor(kit, target);
  const refusal = await refusalWithoutStore(kit, target);
  if (refusal) return refusal;
  if (form.confirmed !== "yes" && (await tools.isOlderThanStore(id))) {
    return askToConfirm(kit, form, {
      question: `Move the money for this ${form.kind}?`,
      consequence:
        "It is older than the store, so the kit cannot know whether that has happened before.",
    });
  }

  const { value: ending, error } = await attempt(kit, tools.settle(id));
  if (ending?.outcome === "problem") return failed(`${id} has a problem: ${inWords(ending.code)}.`);
  if (ending) {
    const text = `${id} ${OUTCOMES[ending.outcome]}.`;
    return hasMoved(ending.outcome) ? done(text) : caution(text);
  }
  return describeUnfinished(tools, id, error).catch(() => storeFailedMeanwhile(id));
}
