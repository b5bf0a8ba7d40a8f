import { UniBeeKitError } from "../errors.ts";
import { nearestName } from "../input/nearest-name.ts";
import { printable } from "../logging/redact.ts";

/** Names in UniBee's External Gateway guide that its server does not have. */
const GUIDE_ONLY_NAMES = new Map([
  ["invoice.refund.success", "refund.success"],
  ["subscription.update.success", "subscription.updated"],
]);

/** Builds the error for a name that is not among `known`, suggesting the likely one. */
export function unknownEventType(
  name: string,
  known: readonly string[],
  advice: string,
): UniBeeKitError {
  const likely = GUIDE_ONLY_NAMES.get(name) ?? nearestName(name, known);
  const suggestion = likely ? ` Did you mean "${likely}"?` : "";
  const message = `There is no event named "${printable(name)}".${suggestion} ${advice}`;
  return new UniBeeKitError("unknown_event_type", message);
}
