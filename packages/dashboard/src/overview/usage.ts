import { type Html, html, type UndeliveredUsage } from "@unibee-kit/core/internal";
import { customerLink } from "../customer.ts";
import { count, when } from "../format.ts";
import type { Kit } from "../kit.ts";
import { button } from "../layout.ts";
import { type Listing, NOTHING, PAGE_SIZE, type WantedPage } from "./listing.ts";

export function usageCard(usage: UndeliveredUsage): Html {
  const { id, version, subject, metric, value, isBilled, reason, at } = usage;
  const customer = customerLink({ id: subject.userId, externalUserId: subject.externalUserId });
  const advice = isBilled
    ? "UniBee will never invoice these. Invoice them by hand if you want to, and then dismiss this."
    : "They are not billed, so there is nothing to do.";
  return html`<li class="card">
    <div class="row spread"><h3>${count(value)} ${metric} of ${customer}</h3><small>${when(at)}</small></div>
    <p>${reason} ${advice}</p>
    <div class="row">${button("Dismiss", { action: "dismissUsage", id, version }, false)}</div>
  </li>`;
}

export async function listUsage(
  { meter }: Kit,
  page: WantedPage,
  which: "billed" | "unbilled",
): Promise<Listing> {
  if (!meter) return NOTHING;
  const total = await meter.undelivered.count(which);
  if (page === "counts only") return { ...NOTHING, count: total };
  const shown = await meter.undelivered.list(which, { offset: page * PAGE_SIZE, limit: PAGE_SIZE });
  return { count: total, items: shown.map(usageCard), hasMore: total > (page + 1) * PAGE_SIZE };
}
