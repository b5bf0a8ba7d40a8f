// No call takes another user's account, and none erases what an account has.
import { describe, expect, test } from "vitest";
import { codeOf, saas, TEAM } from "#support/saas";

describe.each(["RENEE", "renée", "renee "])("the id %j", (lookalike) => {
  const email = "newcomer@example.com";
  const payer = { externalUserId: lookalike, email };

  test.each([
    ["checkout", (app) => app.subscriptions.checkout(lookalike, { planId: TEAM, email })],
    ["updateCustomer", (app) => app.subscriptions.updateCustomer(lookalike, { email })],
    ["users.create", (app) => app.client.users.create(payer)],
    ["sessions.create", (app) => app.client.sessions.create(payer)],
  ])("cannot take the account of renee through %s", async (_, call) => {
    const app = await saas();
    await app.subscriber("renee");
    await expect(call(app)).rejects.toThrow("differs only in letter case, accents or trailing");
    await app.subscriptions.forget(lookalike);
    expect((await app.subscriptions.sync("renee")).active).toBe(true);
    expect((await app.subscriptions.billing(lookalike)).customer).toBeUndefined();
  });
});

test("of two new users whose ids look alike, only one gets the account, and hex ids get two", async () => {
  const { subscriptions } = await saas();
  const buy = (id, n) => codeOf(subscriptions.checkout(id, { planId: TEAM, email: `${n}@x.test` }));
  const ids = ["K7Q2", "k7q2"];
  expect((await Promise.all(ids.map(buy))).sort()).toEqual(["email_taken", undefined]);
  const inHex = ids.map((id, n) => buy(Buffer.from(id).toString("hex"), n + 2));
  expect(await Promise.all(inHex)).toEqual([undefined, undefined]);
});

test("an email that differs by an accent is another user's", async () => {
  const { subscriptions, subscriber } = await saas();
  await subscriber("renee");
  await subscriber("u2");
  const email = "renée@example.com";
  expect(await codeOf(subscriptions.checkout("u1", { planId: TEAM, email }))).toBe("email_taken");
  expect(await codeOf(subscriptions.updateCustomer("u2", { email }))).toBe("email_taken");
});

test("an id that is an object is refused with what to pass instead", async () => {
  const { subscriptions } = await saas();
  const objectId = { toString: () => "65f1c0ffee" };
  await expect(subscriptions.access(objectId)).rejects.toThrow("pass `String(id)`");
  expect((await subscriptions.access(String(objectId))).active).toBe(false);
});

describe("a checkout", () => {
  async function taxTermsSent(saved, order) {
    const { unibee, subscriptions, subscriber } = await saas();
    await subscriber("u1", saved);
    await subscriptions.cancel("u1", { immediately: true });
    const { token } = await subscriptions.quote("u1", { planId: TEAM, ...order });
    await subscriptions.checkout("u1", { planId: TEAM, ...order, quote: token });
    const [submit, ...previews] = unibee.calls
      .filter(({ path }) => path.includes("create_"))
      .reverse();
    for (const { body } of previews.slice(0, 2)) expect(submit.body).toMatchObject(body);
    return submit.body;
  }
  const saved = { vatCountryCode: "at", vatNumber: "ATU12345678", taxPercentage: 2000 };

  test("sends what it previewed, with the account's country, VAT number and rate", async () => {
    expect(await taxTermsSent(saved, {})).toMatchObject({
      ...saved,
      vatCountryCode: "AT",
      gatewayId: 25,
      applyPromoCredit: false,
    });
  });

  test("for another country does not take the old one's rate", async () => {
    const sent = await taxTermsSent(saved, { vatCountryCode: "FR", applyPromoCredit: true });
    expect([sent.vatNumber, sent.taxPercentage, sent.applyPromoCredit]).toEqual([
      saved.vatNumber,
      undefined,
      true,
    ]);
  });
});

test("what billing gives, updateCustomer takes", async () => {
  const { subscriptions, subscriber } = await saas();
  await subscriber("u1");
  const { customer } = await subscriptions.billing("u1");
  const form = { ...customer, city: "Lyon" };
  expect(await subscriptions.updateCustomer("u1", { ...form, countryCode: "" })).toEqual(form);
  expect(await subscriptions.updateCustomer("u1", { countryCode: "fr" })).toMatchObject({
    countryCode: "FR",
  });
});
