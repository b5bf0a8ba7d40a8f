import { type EventType, signWebhook } from "@unibee-kit/core";
import { buildDelivery } from "@unibee-kit/testing";
import { postEvent, type Reply, signedHeaders, type Target } from "../post-event.ts";
import { type Finding, failure, passed, skipped, warning } from "./finding.ts";

export interface Probe extends Target {
  event?: string;
}

/** How a request differs from a genuine one whose body survives being parsed and written again. */
interface Variant {
  forged?: boolean;
  /** Headers to leave out. */
  without?: string[];
  escaped?: boolean;
}

const KEY = ["authorization"];
const SIGNATURE = ["x-signature", "x-signature-algorithm"];

/** No listener acts on a type that UniBee never sends. */
const HARMLESS_TYPE = "unibee_kit.doctor";
const VERIFY =
  "Compute Base64 HMAC-SHA256 of the raw body with the API key, compare it with X-Signature in constant time, and answer 401 if they differ.";

/** Getting in is one thing, and acknowledging properly another. */
const accepted = ({ status = 0 }: Reply): boolean => status >= 200 && status < 300;

export async function checkEndpoint(apiKey: string, probe: Probe): Promise<Finding[]> {
  function send({ forged, without = [], escaped }: Variant = {}): Promise<Reply> {
    const sample = JSON.parse(
      buildDelivery((probe.event ?? "user.updated") as EventType, {}, { apiKey }).body,
    );
    const { datetime, eventId, msgId } = sample;
    const data = probe.event ? sample : { datetime, eventId, eventType: HARMLESS_TYPE, msgId };
    const plain = JSON.stringify({ ...data, note: "<doctor>" });
    // Go escapes "<" and JavaScript does not; no serialiser escapes a letter.
    const body = escaped ? plain.replace("<doctor>", "\\u003c\\u0064octor\\u003e") : plain;
    const headers = signedHeaders(apiKey, body);
    if (forged) headers["x-signature"] = signWebhook({ apiKey: "ub_not_the_key", body });
    for (const name of without) delete headers[name];
    return postEvent(probe, headers, body);
  }

  const genuine = await send();
  const { status, reason, fix = "" } = genuine;
  if (status === undefined) return [failure("reachable", `The endpoint gave ${reason}.`, fix)];
  if (status >= 300 && status < 400)
    return [failure("redirect", `The endpoint answers ${reason}.`, fix)];

  const hint =
    probe.event || accepted(genuine)
      ? ""
      : " Acknowledge unknown event types too, or name one with --event.";
  const findings = [
    passed("redirect", "The endpoint answers without a redirect."),
    genuine.acknowledged
      ? passed("acknowledgement", 'A signed event is answered with 200 "success".')
      : failure("acknowledgement", `UniBee would retry a signed event: ${reason}.`, fix + hint),
  ];
  if (!accepted(genuine)) {
    return [
      ...findings,
      skipped(
        "forgery",
        "Signature checks cannot be judged while a genuine event is refused.",
        "Fix that, then run doctor again.",
      ),
    ];
  }

  const forgeries: [string, Reply][] = [
    ["a forged signature", await send({ forged: true })],
    ["a forged signature and no key", await send({ forged: true, without: KEY })],
    ["no signature and no key", await send({ without: [...KEY, ...SIGNATURE] })],
  ];
  const letIn = forgeries.filter(([, reply]) => accepted(reply)).map(([name]) => name);
  const unanswered = forgeries.some(([, reply]) => reply.status === undefined);
  if (letIn.length > 0)
    findings.push(
      failure("forgery", `The endpoint accepts an event with ${letIn.join("; with ")}.`, VERIFY),
    );
  else if (unanswered)
    findings.push(failure("forgery", "The endpoint hangs or crashes on a forged event.", VERIFY));
  else findings.push(passed("forgery", "Forged events are refused."));

  findings.push(
    accepted(await send({ escaped: true }))
      ? passed("raw-body", "A body with UniBee's escapes is accepted.")
      : failure(
          "raw-body",
          "The endpoint verifies re-serialised JSON, so it refuses any event that contains <, > or &.",
          "Verify the bytes as they arrived, before parsing: use express.raw() or your framework's raw body.",
        ),
    accepted(await send({ without: SIGNATURE }))
      ? passed("resend", "The portal's unsigned Resend is accepted.")
      : warning(
          "resend",
          "An unsigned Resend is refused, though the portal will report success.",
          "Use unibee-kit recover instead, or accept the right Bearer without a signature: allowUnsigned: true.",
        ),
  );
  return findings;
}
