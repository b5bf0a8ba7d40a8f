import {
  type Html,
  html,
  type MeterFeature,
  splitName,
  subjectNamed,
} from "@unibee-kit/core/internal";
import { count, when } from "../format.ts";
import { type Kit, membersOf } from "../kit.ts";
import { button, linkTo } from "../layout.ts";
import { type Listing, NOTHING, pageOf } from "./section.ts";

async function usageCard({ counters }: MeterFeature, name: string): Promise<Html | false> {
  const { undelivered, account } = (await counters.read(name)) ?? {};
  const { user, metric } = splitName(name);
  const { externalUserId, userId } = subjectNamed(user);
  const customer = externalUserId
    ? linkTo(externalUserId, "user")
    : linkTo(String(userId), "account");
  const advice = account?.isBilled
    ? "They have not been billed. Invoice them by hand if you want to, and then dismiss this."
    : "They are not billed, so there is nothing to do.";
  return html`<li class="card">
    <div class="row spread"><h3>${undelivered && `${count(undelivered.value)} `}${metric} of ${customer}</h3><small>${undelivered && when(undelivered.at)}</small></div>
    <p>${undelivered?.reason} ${advice}</p>
    <div class="row">${button("Dismiss", { action: "dismissUsage", id: name }, false)}</div>
  </li>`;
}

/** Only what is billed needs a person. */
export const listUsage =
  (which: "billed" | "unbilled") =>
  async (kit: Kit, page: number): Promise<Listing> => {
    const { meter } = kit;
    if (!meter) return NOTHING;
    const { members, total } = await membersOf(kit, meter.counters.undelivered[which]);
    const shown = kit.isMonitor ? [] : pageOf(members, page);
    const items = await Promise.all(shown.map(([name]) => usageCard(meter, name)));
    return { count: total, items, hasMore: pageOf(members, page + 1).length > 0 };
  };
