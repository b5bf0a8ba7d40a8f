import type { Step } from "@unibee-kit/core";
import { type Content, html } from "@unibee-kit/core/internal";
import { inWords, when } from "../format.ts";
import { timeline } from "../layout.ts";
import type { AnyLive } from "../money/target.ts";

interface Moment {
  at: number;
  text: string;
}

function describeStep({ step, by, attempt, status, externalId, bookedOn, error }: Step): string {
  const result = `${status}${externalId ? ` as ${externalId}` : ""}`;
  const texts: Record<Step["step"], string> = {
    requested: "An operator asked the kit to settle it",
    threw: `Attempt ${attempt} threw: ${error}`,
    returned: error
      ? `Attempt ${attempt} returned no valid result: ${error}`
      : `Attempt ${attempt} returned ${result}`,
    reported: by === "operator" ? `An operator recorded ${result}` : `The app reported ${result}`,
    looked_up: error ? `The lookup failed: ${error}` : `The lookup found ${result}`,
    dismissed: `An operator dismissed “${inWords(status ?? "")}”`,
    sent: `UniBee accepted ${result}${bookedOn ? `, on the newer payment ${bookedOn}` : ""}`,
    send_failed: `Sending ${result} failed: ${error}`,
    not_sent: error ?? `Not sent, as UniBee had moved on: ${result}`,
  };
  // A newer server can write a step that this one does not know, during a deploy.
  return texts[step] ?? step;
}

function momentsAtUniBee({ detail }: AnyLive): Moment[] {
  const { createTime } = "refund" in detail ? detail.refund : detail.payment;
  const endings =
    "refund" in detail
      ? { booked: detail.refund.refundTime }
      : { cancelled: detail.payment.cancelTime, booked: detail.payment.paidTime };

  const moments = createTime ? [{ at: createTime * 1000, text: "UniBee created it" }] : [];
  for (const [verb, seconds] of Object.entries(endings)) {
    // UniBee's times are whole seconds, and an ending comes after the kit's steps of that second.
    if (seconds) moments.push({ at: seconds * 1000 + 999, text: `UniBee ${verb} it` });
  }
  return moments;
}

export function renderTimeline(steps: Step[], live: AnyLive | undefined): Content {
  const moments = [
    ...(live ? momentsAtUniBee(live) : []),
    ...steps.map((step) => ({ at: step.at.getTime(), text: describeStep(step) })),
  ].sort((a, b) => a.at - b.at);
  return timeline(moments.map(({ at, text }) => html`<li>${text}<small>${when(at)}</small></li>`));
}
