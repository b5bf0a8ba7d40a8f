// Mollie's real SDK, joined to the fake through the fault proxy.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import https from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createMollieClient } from "@mollie/api-client";
import { createFaultProxy } from "unibee-kit/testing";
import { mollieHandlers } from "../../examples/recipes/mollie.ts";
import { mollieFake } from "./mollie-fake.ts";
import { serve } from "./net.ts";

/** A certificate for 127.0.0.1 that lasts a day, with a key that is never kept. */
export function newCertificate() {
  const folder = mkdtempSync(join(tmpdir(), "certificate-"));
  const command =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=127.0.0.1 " +
    "-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem";
  try {
    execFileSync("openssl", command.split(" "), { cwd: folder, stdio: "pipe" });
    const read = (name) => readFileSync(join(folder, name));
    return { key: read("key.pem"), cert: read("cert.pem") };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * The SDK speaks only HTTPS, through an agent that it makes with a fixed list of authorities. So
 * while the client is made, it gets an agent that trusts this certificate alone, and that refuses
 * any other address before it connects. Certificates are verified as usual.
 */
export function mollieClientFor(proxy, cert, apiEndpoint = `${proxy.url}/v2/`) {
  const { Agent } = https;
  https.Agent = class extends Agent {
    constructor() {
      super({ ca: cert, keepAlive: true });
    }
    createConnection(options, ...rest) {
      if (options.host !== "127.0.0.1" || Number(options.port) !== proxy.port)
        throw new Error(`A test may reach only its proxy, and not ${options.host}:${options.port}`);
      return super.createConnection(options, ...rest);
    }
  };
  try {
    return createMollieClient({ apiKey: "test_fake", apiEndpoint });
  } finally {
    https.Agent = Agent;
  }
}

const tls = newCertificate();

/** The recipe and its controls, as `providerConformance` takes them. */
export async function mollieOnLoopback(fakeOptions) {
  const fake = mollieFake(fakeOptions);
  const server = await serve(fake.app);
  const proxy = await createFaultProxy({ target: server.url, tls });
  fake.publicPort = proxy.port;
  const mollie = mollieClientFor(proxy, tls.cert);
  return {
    ...fake,
    mollie,
    handlers: mollieHandlers({
      mollie,
      webhookUrl: "https://app.example.com/webhooks/mollie",
      defaultReturnUrl: "https://app.example.com/billing",
      customerOf: async (externalUserId) => externalUserId,
    }),
    currencies: ["EUR", "JPY"],
    loseNextAnswer: proxy.loseNextAnswer,
    failNextCall: proxy.failNextCall,
    close: () => Promise.all([proxy.close(), server.close()]),
  };
}
