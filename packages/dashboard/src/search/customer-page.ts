// One page for a customer, whether they were found by email, by either user id or by a subscription.
import type { SubscriptionDetail } from "@unibee-kit/core";
import {
  type Content,
  html,
  PAYMENTS,
  pagesOf,
  SUBSCRIPTIONS,
  type Subject,
  sendThrough,
  subjectFor,
} from "@unibee-kit/core/internal";
import {
  ACCOUNT_ID,
  type Account,
  type CustomerIdKind,
  findAccount,
  userRefOf,
} from "../customer.ts";
import { count } from "../format.ts";
import type { Kit } from "../kit.ts";
import { button, card, facts, hrefTo, STORE_IS_DOWN, whenRead } from "../layout.ts";
import { problemCard } from "../money/problem-card.ts";
import { MAX_SCANNED } from "../overview/listing.ts";
import { readProblems } from "../overview/problems.ts";
import { briefly, type Reading, read } from "../reading.ts";
import {
  renderAccess,
  renderSubscriptions,
  renderUndelivered,
  renderUsage,
} from "./customer-cards.ts";
import { type Found, nothingIn } from "./found.ts";

async function subscriptionsOf(kit: Kit, { id: userId }: Account): Promise<SubscriptionDetail[]> {
  const send = sendThrough(kit.client.request);
  const { rows } = await pagesOf(send, SUBSCRIPTIONS, { userId }, briefly(kit))(0, 50);
  return rows.filter((row) => SUBSCRIPTIONS.matches(row, { userId }));
}

async function newestPaymentIdsOf(kit: Kit, { id: userId }: Account): Promise<Set<unknown>> {
  const send = sendThrough(kit.client.request);
  const { rows } = await pagesOf(send, PAYMENTS, { userId }, briefly(kit))(0, 100);
  return new Set(rows.filter((row) => PAYMENTS.matches(row, { userId })).map(PAYMENTS.idOf));
}

async function problemsOf(kit: Kit, account: Account): Promise<Content> {
  const { problems, total } = await readProblems(kit, 0, MAX_SCANNED);
  // Some problems name no customer, such as those that 0.2.0 saved. UniBee knows whose they are.
  const needsPayments = problems.some(({ userId }) => userId === undefined);
  const paymentIds = needsPayments ? await newestPaymentIdsOf(kit, account) : new Set();
  const own = problems.filter(
    ({ userId, paymentId }) => userId === account.id || paymentIds.has(paymentId),
  );
  const cards = await Promise.all(own.map((problem) => problemCard(kit, problem)));
  if (total <= MAX_SCANNED) return cards.length > 0 ? html`<ul>${cards}</ul>` : "There are none.";
  return html`<p class="unread">Only the oldest ${count(MAX_SCANNED)} of all ${count(total)} problems were checked.</p><ul>${cards}</ul>`;
}

/** Reads what belongs to the account. If the account could not be read, neither can that. */
async function readOfAccount<Value>(
  kit: Kit,
  account: Reading<Account | undefined>,
  work: (kit: Kit, account: Account) => Promise<Value>,
  withNoAccount: Value,
): Promise<Reading<Value>> {
  if (!account.ok) return account;
  return account.value ? read(kit, work(kit, account.value)) : { ok: true, value: withNoAccount };
}

function renderAccount(account: Account | undefined): Content {
  if (!account) return html`<p>UniBee has no account for this user.</p>`;
  return facts({
    Name: [account.firstName, account.lastName].join(" ").trim(),
    Email: account.email,
    "UniBee's id": account.id,
  });
}

/** An app's numeric id of one customer can be UniBee's id of another. */
function otherMeaning(kind: CustomerIdKind, id: string, account: Account | undefined): Content {
  if (kind !== "user" || !ACCOUNT_ID.test(id) || account?.id === Number(id)) return false;
  return html`<p class="soft">${id} is your app's id here. <a href="${hrefTo({ q: id, as: "account" })}">Look for UniBee's user ${id} instead</a></p>`;
}

export async function customerPage(kit: Kit, kind: CustomerIdKind, id: string): Promise<Found> {
  const { meter, subscriptions } = kit;
  const account = await read(kit, findAccount(kit, kind, id));
  if (!account.value && kind !== "user") return nothingIn(account);

  // A user on the free allowance has saved access and usage, but no account at UniBee.
  const subject: Subject = account.value ? subjectFor(account.value) : { externalUserId: id };
  const access = await read(kit, Promise.resolve(subscriptions?.peek(userRefOf(subject))));
  if (!account.value && !access.value) return nothingIn(account, access);

  const [rows, problems, usage, undelivered] = await Promise.all([
    readOfAccount(kit, account, subscriptionsOf, []),
    readOfAccount<Content>(kit, account, problemsOf, "There are none."),
    meter && read(kit, meter.usageOf(subject)),
    meter && read(kit, meter.undelivered.of(subject)),
  ]);

  const { externalUserId, userId } = subject;
  const title = externalUserId ? `User ${externalUserId}` : `UniBee account ${userId}`;
  const syncFields = externalUserId
    ? { action: "sync", id: externalUserId, as: "user" }
    : { action: "sync", id: userId, as: "account" };
  // A sync reads UniBee and writes to the store, so it is offered only while both answer.
  const canSync = subscriptions !== undefined && rows.ok && access.ok;
  const accessContent = subscriptions
    ? whenRead("The saved access", access, (saved) => renderAccess(saved, rows.value))
    : "This app does not use the kit for access.";

  const content = html`<h1>${title}</h1>
    ${!access.ok && STORE_IS_DOWN}
    ${whenRead("UniBee", account, renderAccount)}
    ${otherMeaning(kind, id, account.value)}
    <div class="row">${canSync && button("Sync", syncFields)}</div>
    <div class="beside">
      ${card("Access", accessContent)}
      ${card("UniBee's subscriptions", whenRead("UniBee", rows, renderSubscriptions))}
    </div>
    ${
      usage &&
      card(
        "Usage",
        whenRead("The usage", usage, (all) => renderUsage(all, access.value)),
      )
    }
    ${undelivered && html`<h2>Unbilled usage</h2>${whenRead("The usage", undelivered, renderUndelivered)}`}
    ${kit.gateways.length > 0 && html`<h2>Open problems</h2>${whenRead("The problems", problems, (cards) => cards)}`}`;
  return { title, content };
}
