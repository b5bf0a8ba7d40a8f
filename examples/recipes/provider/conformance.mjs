import { test } from "node:test";
import { createFaultProxy, providerConformance } from "unibee-kit/testing";
import { startFakeAcme } from "./fake-acme.mjs";
import { acmeHandlers } from "./handlers.mjs";

async function setUp() {
  const acme = await startFakeAcme();
  const proxy = await createFaultProxy({ target: acme.url });
  return {
    handlers: acmeHandlers(proxy.url),
    newCustomer: acme.newCustomer,
    balanceOf: acme.balanceOf,
    finish: acme.finish,
    chargeBack: acme.chargeBack,
    loseNextAnswer: proxy.loseNextAnswer,
    failNextCall: proxy.failNextCall,
    close: () => Promise.all([proxy.close(), acme.close()]),
  };
}

for (const { name, run } of providerConformance(setUp)) test(name, run);
