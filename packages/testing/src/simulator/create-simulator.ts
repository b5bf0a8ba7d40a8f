import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { checkKey, configError, wholeNumberOption } from "@unibee-kit/core/internal";
import { EVENT_MODELS } from "../deliveries/blank.ts";
import { randomText } from "../deliveries/ids.ts";
import { billingRoutes } from "./api/billing-routes.ts";
import { createMerchantApi } from "./api/merchant-api.ts";
import { signedRoutes } from "./api/signed-routes.ts";
import { webhookRoutes } from "./api/webhook-routes.ts";
import { BUILT_IN_GATEWAY, createBooks } from "./books.ts";
import { createClock } from "./clock.ts";
import { createEndpoints } from "./endpoints.ts";
import { createFaultPlan } from "./faults.ts";
import { serveInvoicePage } from "./invoice-page.ts";
import { createScenarios } from "./scenarios.ts";
import { createSender } from "./sender.ts";
import type { CallRecord, Simulator, SimulatorOptions } from "./types.ts";

const OLD_KEY_WORKS_MS = 3_600_000;

/**
 * Starts a stand-in for UniBee on loopback: its API with state, its webhooks with retries, and
 * faults on demand. It follows UniBee's docs and source, and has not been compared with a live one.
 *
 * @example
 * const unibee = await createSimulator({ webhookUrl });
 * const { invoiceId } = await unibee.renewal();
 */
export async function createSimulator(options: SimulatorOptions = {}): Promise<Simulator> {
  const { dialect = "current", realTime = false, gatewayKeys = { 71: randomText(32) } } = options;
  let apiKey = checkKey("apiKey", options.apiKey ?? `ub_test_${randomText(32)}`);
  const gatewayIds = Object.keys(gatewayKeys).map(Number);
  const [gatewayId] = gatewayIds;
  if (gatewayId === undefined) throw configError("gatewayKeys needs at least one gateway.");
  if (dialect !== "current" && dialect !== "1.8")
    throw configError('dialect must be "current" or "1.8".');
  const concurrency = wholeNumberOption("concurrency", options.concurrency ?? 32);
  const oldKeys = new Map<string, number>();
  const calls: CallRecord[] = [];

  const clock = createClock(Number(options.startTime ?? Date.now()), realTime);
  const plan = createFaultPlan();
  const endpoints = createEndpoints(clock);
  const addEndpoint: Simulator["addEndpoint"] = (url, events) =>
    endpoints.add(url, events ?? [...EVENT_MODELS.keys()]);
  if (options.webhookUrl !== undefined) addEndpoint(options.webhookUrl);
  const sender = createSender({
    clock,
    endpoints,
    plan,
    dialect,
    concurrency,
    delayMs: realTime ? (options.deliveryDelayMs ?? 0) : 0,
    apiKey: () => apiKey,
    onDelivery: (record) => options.onActivity?.({ kind: "delivery", ...record }),
  });
  const books = createBooks(clock, dialect === "1.8" ? [] : gatewayIds, sender.emit);

  const api = createMerchantApi({
    routes: {
      ...billingRoutes(books),
      ...webhookRoutes(endpoints, sender, clock),
      ...(dialect === "current" &&
        signedRoutes(books, gatewayKeys, () => Date.now() + plan.skewMs())),
    },
    plan,
    requestsPerSecond: options.requestsPerSecond ?? Number.POSITIVE_INFINITY,
    acceptsKey: (key) => key === apiKey || clock.now() < (oldKeys.get(key) ?? 0),
    onCall(call) {
      calls.push(call);
      options.onActivity?.({ kind: "call", ...call });
    },
  });

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = new URL(request.url ?? "/", books.url);
    const [, invoiceId] = /^\/invoice\/(\d+)$/.exec(url.pathname) ?? [];
    if (invoiceId) serveInvoicePage(books, invoiceId, response);
    else await api(request, response, url);
  }
  const server = createServer((request, response) =>
    serve(request, response).catch(() => response.destroy()),
  );
  await once(server.listen(options.port ?? 0, "127.0.0.1"), "listening");
  books.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  return {
    ...createScenarios(books, sender, dialect === "1.8" ? BUILT_IN_GATEWAY : gatewayId),
    url: books.url,
    get apiKey() {
      return apiKey;
    },
    gatewayId,
    gatewayKey: gatewayKeys[gatewayId] ?? "",
    get clientOptions() {
      const eager = { retryDelayMs: 0, requestsPerSecond: Number.POSITIVE_INFINITY };
      return { apiKey, baseUrl: books.url, gatewayKeys, ...eager };
    },
    deliveries: sender.deliveries,
    calls,
    faults: plan.faults,
    addEndpoint,
    resend: sender.resend,
    rotateApiKey(next) {
      oldKeys.set(apiKey, clock.now() + OLD_KEY_WORKS_MS);
      apiKey = checkKey("apiKey", next);
    },
    now: clock.now,
    advance: async (ms) => clock.advance(wholeNumberOption("ms", ms, { min: 0 }), sender.settle),
    settle: sender.settle,
    async close() {
      clock.stop();
      sender.stop();
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
