// Metered customers, on a monthly plan whose period outlasts the run.
import { DAY, HOUR, MINUTE } from "./time.ts";
import { METERED } from "./unibee.ts";

const USERS = ["metered-0", "metered-1"];

export function startUsage({ world, unibee, fleet }, days) {
  const { time, between, chance, pick } = world;
  /** For each user and metric: what was allowed, and what got no answer and so may have been. */
  const totals = new Map();

  async function use(user, metric) {
    const value = metric === "tokens" ? between(1, 20) : 1;
    const total = totals.get(`${user} ${metric}`);
    const isHeld = chance(0.3);
    async function work({ meter }) {
      if (!isHeld) return (await meter.record(user, { metric, value })).allowed;
      const hold = await meter.reserve(user, { metric, value, holdMs: DAY });
      await hold.commit();
      return hold.allowed;
    }
    total.unclear += value;
    const isAllowed = await fleet.call(work);
    // A commit that the store has refused lives on only in its process.
    if (isAllowed && isHeld && world.hasBrokenOff) return;
    total.unclear -= value;
    if (isAllowed) total.allowed += value;
    else total.leastRefused = Math.min(value, total.leastRefused ?? value);
  }

  async function subscribe(externalUserId) {
    const scenario = { wait: false, externalUserId, planId: METERED.id, gatewayId: 25 };
    const { invoiceId, subscriptionId } = await unibee.scenarios.subscribe(scenario);
    await unibee.scenarios.markInvoicePaid(invoiceId, scenario);
    for (const metric of Object.keys(METERED.limits))
      totals.set(`${externalUserId} ${metric}`, { subscriptionId, metric, allowed: 0, unclear: 0 });
    for (let burst = 0; burst < 6; burst++) {
      const at = HOUR + Math.ceil(world.random() * (days - 1) * DAY);
      for (let click = 0; click < 8; click++)
        time.after(at + between(1, MINUTE), () =>
          use(externalUserId, pick(["exports", "tokens"])).catch(() => {}),
        );
    }
  }
  // A lost store loses what it had not sent, and the last release has no meter.
  if (!world.mix.upset) for (const user of USERS) time.after(MINUTE, () => void subscribe(user));

  return function checkUsage() {
    for (const [name, { subscriptionId, metric, allowed, unclear, leastRefused }] of totals) {
      const { uses } = unibee.merchant.subscriptions.get(subscriptionId);
      const counted = uses
        .filter((one) => one.metric.code === metric)
        .reduce((sum, { value }) => sum + value, 0);
      const room = METERED.limits[metric] - allowed;
      if (world.mix.isQuiet && (unclear > 0 || leastRefused <= room))
        world.violate(name, `a use was not allowed, with ${room} left and no fault in the way`);
      else if (room < 0) world.violate(name, `${allowed} were allowed, which is beyond the limit`);
      else if (counted < allowed || counted > allowed + unclear)
        world.violate(
          name,
          `${allowed} were allowed and ${unclear} may have been, but UniBee has ${counted}`,
        );
    }
  };
}
