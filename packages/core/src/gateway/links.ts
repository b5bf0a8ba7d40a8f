// Ends payment links that nobody should pay any more. Each is looked up afterwards, because the
// customer may have been quicker.
import type { Log } from "../logging/log.ts";
import { withTimeLimit } from "../runtime/timing.ts";
import type { Flow, Gateways, OpenLink, Result, UniBeeRecord } from "./flow.ts";
import type { LookUp } from "./look-up.ts";
import type { Provider } from "./provider.ts";
import type { Ledgers } from "./records/ledgers.ts";
import { inStatus } from "./rules/transactions.ts";

export interface Links {
  /**
   * For a charge that is waiting. It throws if the link may still be paid although the gateway
   * could have ended it. A gateway with no `cancelLink` only looks it up, and leaves the rest to
   * `charge`, which gets it as `previous`.
   */
  close(link: OpenLink): Promise<void>;
  /** No `tryToClose` method rejects, because the reconciler comes back to a link that is left open. */
  tryToClose(find: () => Promise<OpenLink[]>): Promise<void>;
  /** Ends the links that would pay a second time for what this payment has paid. */
  tryToCloseBeside(paid: UniBeeRecord): Promise<void>;
  /** Ends a payment's own links if it is paid, or UniBee no longer asks for it. */
  tryToCloseUnwanted(id: string): Promise<void>;
}

interface Needs {
  flow: Flow;
  ledgers: Ledgers<Result>;
  provider: Provider;
  lookUp: LookUp;
  gateways: Gateways<{ flow: Flow; links: Links }>;
  timeoutMs: number;
  log: Log;
}

export function createLinks(needs: Needs): Links {
  const { flow, ledgers, provider, lookUp, gateways, timeoutMs, log } = needs;

  async function openLinksOf(id: string): Promise<string[]> {
    const ledger = await ledgers.read(id);
    const links = inStatus(ledger.transactions, "redirect").flatMap((link) => link.id ?? []);
    if (links.length === 0) return [];
    const openIds = await provider.openIds(id, ledger);
    return links.filter((link) => openIds.includes(link));
  }

  async function close(link: OpenLink): Promise<void> {
    const { id, gatewayId, externalId } = link;
    if (gatewayId !== flow.gatewayId) return gateways.withId(gatewayId)?.links.close(link);
    const isOpen = async (): Promise<boolean> => (await openLinksOf(id)).includes(externalId);
    if (!flow.canLookUp || !(await isOpen())) return;

    // Providers refuse to end a link that is paid or has expired, which the lookup then shows.
    let refusal: { error: unknown } | undefined;
    try {
      await withTimeLimit("cancelLink", timeoutMs, (signal) => flow.cancelLink?.(link, signal));
    } catch (error) {
      refusal = { error };
    }
    const lookup = await lookUp(id, await ledgers.read(id), { externalIds: [externalId] });
    if (flow.cancelLink && lookup.outcome === "failed") throw lookup.error;
    if (refusal && (await isOpen())) throw refusal.error;
  }

  function warn(err: unknown, link?: OpenLink): undefined {
    const message = "A payment link could not be cancelled. The reconciler tries again.";
    log.throttled("warn", "cancel-link", message, { paymentId: link?.id, err });
  }

  async function tryToClose(find: () => Promise<OpenLink[]>): Promise<void> {
    const canCancel = flow.cancelLink || gateways.others().some((other) => other.flow.cancelLink);
    if (!canCancel) return;
    const links = (await find().catch(warn)) ?? [];
    for (const link of links) await close(link).catch((err) => warn(err, link));
  }

  async function unwantedLinksOf(id: string): Promise<OpenLink[]> {
    const links = await openLinksOf(id);
    if (links.length === 0) return [];
    const isPaid = (await ledgers.read(id)).state === "paid";
    if (!isPaid && (await flow.read(id)).dueStatus === "due") return [];
    return links.map((externalId) => ({ id, gatewayId: flow.gatewayId, externalId }));
  }

  return {
    close,
    tryToClose,
    tryToCloseBeside: (paid) => tryToClose(async () => flow.period?.linksBeside(paid) ?? []),
    tryToCloseUnwanted: (id) => tryToClose(() => unwantedLinksOf(id)),
  };
}
