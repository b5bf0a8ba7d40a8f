// The app's side of the provider: what it gives to `createGateway`, over a network that misbehaves.
import { DAY, HOUR, SECOND } from "./time.ts";

/** A request about a refund also names the transaction of its payment. */
const idIn = ({ refundId, externalRefundId, externalTransactionId }) =>
  refundId ? externalRefundId : (externalRefundId ?? externalTransactionId);

export function createHandlers(
  { world, unibee, store, provider, onProviderCall },
  server,
  gatewayId,
) {
  const { time, strikes, between, mix } = world;
  const rates = mix.provider;
  const keyOf = ({ idempotencyKey }) => `${gatewayId} ${idempotencyKey}`;

  function note({ paymentId, refundId }, text) {
    const id = paymentId ?? unibee.merchant.refunds.get(refundId).paymentId;
    world.note(unibee.merchant.orders.get(id).invoice.invoiceId, `${server.name}: ${text}`);
  }

  /** Faults that come at random would seldom hit the seconds in which only the provider knows. */
  function strikeWhileUnsaved() {
    if (strikes(mix.server.crashInCharge)) server.crash();
    if (strikes(mix.store.outageAfterCharge)) store.goDown();
    if (strikes(mix.unibee.outageAfterCharge)) unibee.goDown();
  }

  /** `charge` and `refund`. */
  async function move(request) {
    const { paymentId, refundId, attempt, previous } = request;
    const key = keyOf(request);
    const startedAt = time.now();
    await time.wait(between(5, 500));
    const order = { ...unibee.orderFor(request), gatewayId, release: server.release };

    const isRefused = provider.isDown() || strikes(rates.throwBefore);
    if (previous && rates.expiresOldLinks && !isRefused)
      provider.expire(previous.externalTransactionId);
    const before = provider.transactions.size;
    const result = isRefused ? undefined : provider.handle(order, key);
    if (attempt === 1 && strikes(rates.keepsTimingOut))
      provider.stall(key, world.evenly(HOUR, 2 * DAY));
    const isLost = isRefused || provider.isStalled(key) || strikes(rates.throwAfter);
    const outcome = result ? `${result.status} ${idIn(result)}` : "refused";
    const throws = isLost ? ", and it throws" : "";
    note(request, `attempt ${attempt} for ${refundId ?? paymentId}: ${outcome}${throws}`);
    const begun = provider.transactions.size > before && provider.transactions.get(idIn(result));
    onProviderCall(server, { order, request, begun });
    if (begun) strikeWhileUnsaved();

    await time.wait(between(5, 30 * SECOND), server);
    if (isLost) {
      provider.unclear.add(refundId ?? paymentId);
      throw new Error("The provider did not answer");
    }
    provider.answered.set(refundId ?? paymentId, { startedAt, endedAt: time.now() });
    return provider.asTold(result);
  }

  async function lookUp(request) {
    const key = keyOf(request);
    await time.wait(between(5, 500));
    const id = idIn(request);
    const found = id ? provider.resultOf(id) : provider.underKey(key);
    const isLost = provider.isDown() || provider.isStalled(key) || strikes(rates.lookupThrows);
    note(request, `looks up ${id ?? key}: ${isLost ? "throws" : (found?.status ?? "not found")}`);

    await time.wait(between(5, 500), server);
    if (isLost) throw new Error("The provider did not answer");
    return found ?? { status: "not_found" };
  }

  async function cancelLink(request) {
    await time.wait(between(5, 500));
    const isRefused = provider.isDown() || strikes(rates.throwBefore);
    note(request, `cancels ${idIn(request)}${isRefused ? ": throws" : ""}`);
    if (!isRefused) provider.expire(idIn(request));

    await time.wait(between(5, 500), server);
    if (isRefused || strikes(rates.throwAfter)) throw new Error("The provider did not answer");
  }

  const fromServer = (handler) => (request) => server.boundary(() => handler(request));
  const handlers = { charge: fromServer(move), refund: fromServer(move) };
  if (mix.hasLookup) {
    handlers.lookup = fromServer(lookUp);
    handlers.lookupRefund = fromServer(lookUp);
  }
  if (mix.hasCancelLink && server.release === "current")
    handlers.cancelLink = fromServer(cancelLink);
  return handlers;
}
