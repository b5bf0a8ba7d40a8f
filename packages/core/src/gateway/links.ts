// Ends payment links that nobody should pay any more. Each is looked up afterwards, because the
// customer may have been quicker.
import { withTimeLimit } from "../runtime/timing.ts";
import type { Live, OpenLink } from "./flow.ts";
import { lookUp, openQuestions } from "./look-up.ts";
import type { Parts } from "./parts.ts";
import { inStatus } from "./rules/transactions.ts";

async function openLinksOf(parts: Parts, id: string): Promise<string[]> {
  const ledger = await parts.ledgers.read(id);
  const links = inStatus(ledger.transactions, "redirect").flatMap((link) => link.id ?? []);
  if (links.length === 0) return [];
  // A paid ledger takes no more reports, so it does not show which of its links have ended since.
  const open = await openQuestions(parts, id, ledger);
  return links.filter((link) => open.includes(link));
}

/**
 * It throws if the link may still be paid although the gateway could have ended it. A gateway with
 * no `cancelLink` only looks it up, and leaves the rest to `charge`, which gets `previous`.
 */
export async function closeLink(own: Parts, link: OpenLink): Promise<void> {
  const { id, gatewayId, externalId } = link;
  const parts = own.at(gatewayId);
  if (!parts?.flow.canLookUp) return;
  const isOpen = async (): Promise<boolean> => (await openLinksOf(parts, id)).includes(externalId);
  if (!(await isOpen())) return;

  const { cancelLink } = parts.flow;
  // Providers refuse to end a link that is paid or has expired, which the lookup then shows.
  const refusal = await withTimeLimit("cancelLink", parts.timeoutMs, (signal) =>
    cancelLink?.(link, signal),
  ).then(
    () => undefined,
    (error: unknown) => ({ error }),
  );
  const answer = await lookUp(parts, id, await parts.ledgers.read(id), { questions: [externalId] });
  if (cancelLink && answer.asked === "failed") throw answer.error;
  if (refusal && (await isOpen())) throw refusal.error;
}

/** For when no charge is waiting. It never rejects: the reconciler comes back to a link that is left. */
export async function closeLinks(parts: Parts, find: () => Promise<OpenLink[]>): Promise<void> {
  if (![parts, ...parts.others()].some(({ flow }) => flow.cancelLink)) return;
  function warn(err: unknown, link?: OpenLink): undefined {
    const message = "A payment link could not be cancelled. The reconciler tries again.";
    parts.log.throttled("warn", "cancel-link", message, { paymentId: link?.id, err });
  }
  for (const link of (await find().catch(warn)) ?? [])
    await closeLink(parts, link).catch((err) => warn(err, link));
}

/** Ends the links that would pay a second time for what this payment has paid. */
export async function closeLinksBeside(parts: Parts, paid: Live): Promise<void> {
  await closeLinks(parts, async () => (await parts.flow.period?.linksBeside(paid)) ?? []);
}

/** Ends a payment's own links once it is paid, or UniBee no longer asks for it. */
export async function closeUnwantedLinks(parts: Parts, id: string): Promise<void> {
  const { flow, ledgers } = parts;
  await closeLinks(parts, async () => {
    const links = await openLinksOf(parts, id);
    if (links.length === 0) return [];
    const isPaid = (await ledgers.read(id)).state === "paid";
    if (!isPaid && (await flow.read(id)).demand === "due") return [];
    return links.map((externalId) => ({ id, gatewayId: flow.gatewayId, externalId }));
  });
}
