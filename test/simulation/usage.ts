// Metered customers, on a monthly plan whose period outlasts the run.
import { subscribeByTransfer } from "./customers.ts";
import { DAY, HOUR, MINUTE } from "./time.ts";
import { BUILT_IN_GATEWAY, METERED } from "./unibee.ts";

const USER = "metered";

export function startUsage({ world, unibee, fleet }, days) {
  const { time, between, chance, pick } = world;
  /** For each metric: what was allowed, and what got no answer and so may have been. */
  const totals = new Map();
  let subscriptionId = "";

  async function use(metric) {
    const value = metric === "tokens" ? between(1, 20) : 1;
    const total = totals.get(metric);
    const isHeld = chance(0.3);
    async function work({ meter }, server) {
      const decision = isHeld
        ? await meter.reserve(USER, { metric, value, holdMs: DAY })
        : await meter.record(USER, { metric, value });
      if (isHeld) await decision.commit();
      const verb = isHeld ? "reserves and commits" : "records";
      world.note(USER, `${server.name}: ${verb} ${value} ${metric}: ${decision.allowed}`);
      return decision.allowed;
    }
    total.unclear += value;
    const startedAt = time.now();
    const isAllowed = await fleet.request(work);
    // A commit that the store has refused lives on only in its process.
    if (isAllowed && isHeld && world.wasInterrupted(startedAt)) return;
    total.unclear -= value;
    if (isAllowed) total.allowed += value;
    else total.leastRefused = Math.min(value, total.leastRefused ?? value);
  }

  async function subscribe() {
    const scenario = { externalUserId: USER, planId: METERED.id, gatewayId: BUILT_IN_GATEWAY };
    subscriptionId = await subscribeByTransfer(unibee, scenario);
    for (const metric of Object.keys(METERED.limits))
      totals.set(metric, { allowed: 0, unclear: 0 });
    for (let burst = 0; burst < 4; burst++) {
      const startMs = world.evenly(HOUR, (days - 1) * DAY);
      for (let click = 0; click < 8; click++)
        world.later(startMs + between(1, MINUTE), () => use(pick(["exports", "tokens"])));
    }
  }
  // A store that is lost loses what it had not sent.
  if (!["lost store", "expiry"].includes(world.mix.upset)) time.after(MINUTE, subscribe);

  return function checkUsage() {
    for (const [metric, { allowed, unclear, leastRefused }] of totals) {
      const { uses } = unibee.merchant.subscriptions.get(subscriptionId);
      const counted = uses
        .filter((one) => one.metric.code === metric)
        .reduce((sum, { value }) => sum + value, 0);
      const room = METERED.limits[metric] - allowed;
      const violate = (text) => world.violate(USER, `${metric}: ${text}`);
      if (world.mix.isQuiet && (unclear > 0 || leastRefused <= room))
        violate(`a use was not allowed, with ${room} left and no fault in the way`);
      else if (room < 0) violate(`${allowed} were allowed, which is beyond the limit`);
      else if (counted < allowed || counted > allowed + unclear)
        violate(`${allowed} were allowed and ${unclear} may have been, but UniBee has ${counted}`);
    }
  };
}
