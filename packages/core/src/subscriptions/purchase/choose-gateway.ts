// UniBee refuses a checkout that names no gateway, and marks every gateway as the default.

import type { Client } from "../../client/create-client.ts";
import { UniBeeApiError } from "../../errors.ts";
import type { Gateway } from "../../events/models/index.ts";
import { isExternalPayment } from "../../events/statuses.ts";
import { configError } from "../../input/validation.ts";
import { cached } from "../../runtime/cached.ts";
import { MINUTE_MS } from "../../runtime/timing.ts";
import { featuresOf, type Receiver } from "../../webhooks/feature.ts";

export interface GatewayChoice {
  forCheckout(asked: number | undefined): Promise<number>;
  /** UniBee adds no VAT without a gateway. Any will do for that, so this does not need a clear choice. */
  forQuote(asked: number | undefined): Promise<number>;
}

/** An External Gateway that this process runs. */
interface RunningGateway {
  kind: "gateway";
  gatewayId: number;
}

const WIRE_TRANSFER = 3;

const isUsable = ({ archive, IsSetupFinished, gatewayType }: Gateway): boolean =>
  !archive && IsSetupFinished !== false && gatewayType !== WIRE_TRANSFER;

export function createGatewayChoice(
  client: Client,
  receiver: Receiver,
  preferred: number | undefined,
): GatewayChoice {
  const running = (): number[] =>
    featuresOf<RunningGateway>(receiver, "gateway").map(({ gatewayId }) => gatewayId);
  const listed = cached(MINUTE_MS, async () => {
    const { gateways } = await client.gateways.list();
    if (gateways.length > 0) return gateways;
    const message = "UniBee lists no gateway. Set one up in its portal, or try again if you have.";
    throw new UniBeeApiError("invalid_response", message, { retryable: true });
  });

  function known(asked: number | undefined): number | undefined {
    const [only, another] = running();
    return asked ?? preferred ?? (another === undefined ? only : undefined);
  }

  async function candidates(): Promise<Gateway[]> {
    const usable = (await listed()).filter(isUsable);
    // Nobody here would collect a payment of an External Gateway that this receiver does not run.
    const served = usable.filter(
      (gateway) => !isExternalPayment({ gateway }) || running().includes(gateway.gatewayId),
    );
    return served.length > 0 ? served : usable;
  }

  async function onlyCandidate(): Promise<number> {
    const [only, another] = await candidates();
    if (only && !another) return only.gatewayId;
    const all = await listed();
    const names = all.map((one) => `${one.gatewayId} (${one.displayName || one.gatewayName})`);
    throw configError(
      `checkout cannot tell which gateway to use. Give gatewayId to createSubscriptions or to checkout. UniBee has ${names.join(", ")}.`,
    );
  }

  async function anyGateway(): Promise<number> {
    const [first] = [...(await candidates()), ...(await listed())];
    return (first as Gateway).gatewayId;
  }

  return {
    forCheckout: async (asked) => known(asked) ?? onlyCandidate(),
    forQuote: async (asked) => known(asked) ?? anyGateway(),
  };
}
