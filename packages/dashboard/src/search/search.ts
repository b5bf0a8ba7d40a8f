import { html, isExternalId } from "@unibee-kit/core/internal";
import type { Kit } from "../kit.ts";
import type { Page } from "../layout.ts";
import { byEmail, bySubscription } from "./customers.ts";
import { eventPage } from "./event-page.ts";
import { invoicePage } from "./invoice-page.ts";
import { moneyPage } from "./money-page.ts";
import { userPage } from "./user-page.ts";

interface Lookup {
  as: string;
  /** What such an id looks like. An app's own user ids can look like anything. */
  looksLike: RegExp;
  find(kit: Kit, id: string): Promise<Page | undefined>;
}

const LOOKUPS: Lookup[] = [
  { as: "payment", looksLike: /^pay\d/, find: (kit, id) => moneyPage(kit, "payment", id) },
  { as: "refund", looksLike: /^ref\d/, find: (kit, id) => moneyPage(kit, "refund", id) },
  { as: "event", looksLike: /^ev\d/, find: eventPage },
  { as: "invoice", looksLike: /^\d{12,}$/, find: invoicePage },
  { as: "subscription", looksLike: /^sub\d/, find: bySubscription },
  { as: "email", looksLike: /^[^@\s]+@[^@\s]+\.\w+$/, find: byEmail },
  { as: "user", looksLike: /./, find: (kit, id) => userPage(kit, id, "user") },
  // A 0 would list everyone's subscriptions.
  {
    as: "account",
    looksLike: /^[1-9]\d{0,14}$/,
    find: async (kit, id) =>
      /^[1-9]\d{0,14}$/.test(id) ? userPage(kit, id, "account") : undefined,
  },
];

/** The dashboard's own links say what an id is, with `as`. A typed one is told by its shape. */
export async function search(kit: Kit, id: string, as: string | null): Promise<Page> {
  const candidates = LOOKUPS.filter((lookup) =>
    as ? lookup.as === as : lookup.looksLike.test(id),
  );
  for (const { find } of isExternalId(id) ? candidates : []) {
    const page = await find(kit, id);
    if (page) return page;
  }
  const content = html`<h1>Nothing was found for “${id}”</h1>
    <p>Give the whole id of a payment (pay…), a refund (ref…), an event (ev…), a subscription (sub…), an invoice or a user, or a customer's email. Letter case counts in ids.</p>`;
  return { title: "Not found", content, status: 404 };
}
