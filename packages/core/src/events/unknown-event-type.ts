import { UniBeeKitError } from "../errors.ts";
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
  const likely = GUIDE_ONLY_NAMES.get(name) ?? closest(name, known);
  const suggestion = likely ? ` Did you mean "${likely}"?` : "";
  const message = `There is no event named "${printable(name)}".${suggestion} ${advice}`;
  return new UniBeeKitError("unknown_event_type", message);
}

/** The known name that shares most letter pairs with `name`, if any shares enough. */
function closest(name: string, known: readonly string[]): string | undefined {
  const wanted = letterPairs(name.toLowerCase());
  let best = { name: undefined as string | undefined, score: 0.6 };
  for (const candidate of known) {
    const pairs = letterPairs(candidate);
    const shared = [...pairs].filter((pair) => wanted.has(pair)).length;
    const score = (2 * shared) / (pairs.size + wanted.size);
    if (score > best.score) best = { name: candidate, score };
  }
  return best.name;
}

function letterPairs(text: string): Set<string> {
  return new Set(Array.from(text.slice(1), (_, index) => text.slice(index, index + 2)));
}
