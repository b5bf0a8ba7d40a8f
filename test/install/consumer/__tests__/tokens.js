const { createCheckoutTokens } = require("unibee-kit");
for (const name of ["express", "koa", "memory", "testing"]) require(`unibee-kit/${name}`);

// Tokens use jose, which by itself ships no CommonJS.
test("a checkout token is signed and verified", async () => {
  const tokens = createCheckoutTokens({ secret: "0123456789abcdef0123456789abcdef" });
  const checkout = { paymentId: "pay1", amount: 900, currency: "EUR" };
  expect(await tokens.verify(await tokens.sign(checkout))).toMatchObject(checkout);
});
