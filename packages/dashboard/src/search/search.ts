import { html, isExternalId } from "@unibee-kit/core/internal";
import { ACCOUNT_ID } from "../customer.ts";
import type { Kit } from "../kit.ts";
import { banner, type Page } from "../layout.ts";
import { customerPage } from "./customer-page.ts";
import { eventPage } from "./event-page.ts";
import type { Found } from "./found.ts";
import { invoicePage } from "./invoice-page.ts";
import { moneyPage } from "./money-page.ts";

interface Lookup {
  as: string;
  /** What such an id looks like. An app's own user ids can look like anything. */
  looksLike: RegExp;
  find(kit: Kit, id: string): Promise<Found>;
}

const LOOKUPS: Lookup[] = [
  { as: "payment", looksLike: /^pay\d/, find: (kit, id) => moneyPage(kit, "payment", id) },
  { as: "refund", looksLike: /^ref\d/, find: (kit, id) => moneyPage(kit, "refund", id) },
  { as: "event", looksLike: /^ev\d/, find: eventPage },
  { as: "invoice", looksLike: /^\d{12,}$/, find: invoicePage },
  {
    as: "subscription",
    looksLike: /^sub\d/,
    find: (kit, id) => customerPage(kit, "subscription", id),
  },
  {
    as: "email",
    looksLike: /^[^@\s]+@[^@\s]+\.\w+$/,
    find: (kit, id) => customerPage(kit, "email", id),
  },
  { as: "user", looksLike: /./, find: (kit, id) => customerPage(kit, "user", id) },
  { as: "account", looksLike: ACCOUNT_ID, find: (kit, id) => customerPage(kit, "account", id) },
];

function notFoundPage(id: string): Page {
  const content = html`<h1>Nothing was found for “${id}”</h1>
    <p>Give the whole id of a payment (pay…), a refund (ref…), an event (ev…), a subscription (sub…), an invoice or a user, or a customer's email. Letter case counts in ids.</p>`;
  return { title: "Not found", content, status: 404 };
}

function unfinishedPage(id: string, errors: Set<string>): Page {
  const content = html`<h1>The search for “${id}” could not be finished</h1>
    ${[...errors].map((error) => banner("warn", error))}
    <p>It may well exist. Search again once that is over, and do not charge or refund anyone by hand meanwhile.</p>`;
  return { title: "Search failed", content, status: 503 };
}

/** The dashboard's own links say what an id is, with `as`. A typed one is told by its shape. */
export async function search(kit: Kit, id: string, as: string | null): Promise<Page> {
  if (!isExternalId(id)) return notFoundPage(id);
  const lookups = LOOKUPS.filter((lookup) => (as ? lookup.as === as : lookup.looksLike.test(id)));
  const errors = new Set<string>();
  for (const { find } of lookups) {
    const found = await find(kit, id);
    if ("content" in found) return found;
    for (const error of found.errors) errors.add(error);
  }
  return errors.size > 0 ? unfinishedPage(id, errors) : notFoundPage(id);
}
