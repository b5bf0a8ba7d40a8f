import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { checkKey, configError, wholeNumberOption } from "@unibee-kit/core/internal";
import { EVENT_MODELS } from "../deliveries/blank.ts";
import { randomText } from "../deliveries/ids.ts";
import { toGoJson } from "../deliveries/wire.ts";
import { createClock } from "./clock.ts";
import { createEngine } from "./engine.ts";
import { servePage } from "./pages/serve-page.ts";
import { post } from "./post.ts";
import type { CallRecord, Simulator, SimulatorOptions } from "./types.ts";

const OLD_KEY_WORKS_MS = 3_600_000;

/**
 * Starts a stand-in for UniBee on loopback: its API with state, its webhooks with retries, and
 * faults on demand. It follows recordings of UniBee's public server, and infers what the External
 * Gateway's calls do.
 *
 * @example
 * const unibee = await createSimulator({ webhookUrl });
 * const { invoiceId } = await unibee.renewal();
 */
export async function createSimulator(options: SimulatorOptions = {}): Promise<Simulator> {
  const { dialect = "current", realTime = false, gatewayKeys = { 71: randomText(32) } } = options;
  let apiKey = checkKey("apiKey", options.apiKey ?? `ub_test_${randomText(32)}`);
  const [gatewayId] = Object.keys(gatewayKeys).map(Number);
  if (gatewayId === undefined) throw configError("gatewayKeys needs at least one gateway.");
  if (dialect !== "current" && dialect !== "1.8")
    throw configError('dialect must be "current" or "1.8".');
  wholeNumberOption("concurrency", options.concurrency ?? 1);
  wholeNumberOption("retryEveryMs", options.retryEveryMs ?? 0, { min: 0 });
  wholeNumberOption("gracePeriodMs", options.gracePeriodMs ?? 0, { min: 0 });
  wholeNumberOption("firstUserId", options.firstUserId ?? 1);
  const oldKeys = new Map<string, number>();
  const calls: CallRecord[] = [];

  const clock = createClock(Number(options.startTime ?? Date.now()), realTime);
  const { merchant, endpoints, sender, faults, api, scenarios } = createEngine(options, {
    clock,
    post,
    gatewayKeys,
    render: (snapshot, stamp) => toGoJson({ ...JSON.parse(snapshot), ...stamp }),
    apiKey: () => apiKey,
    acceptsKey: (key) => key === apiKey || clock.now() < (oldKeys.get(key) ?? 0),
    onDelivery: (record) => options.onActivity?.({ kind: "delivery", ...record }),
  });
  const addEndpoint: Simulator["addEndpoint"] = (url, events) =>
    endpoints.add(url, events ?? [...EVENT_MODELS.keys()]);
  if (options.webhookUrl !== undefined) addEndpoint(options.webhookUrl);

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = new URL(request.url ?? "/", merchant.url);
    const body = Buffer.concat(await request.toArray()).toString();
    // A call under a wrong path still gets the API's answer.
    if (!url.pathname.includes("/merchant/")) {
      const form = request.method === "POST" ? body : undefined;
      const [endpoint] = endpoints.all.values();
      return servePage(merchant, { url, form, webhookUrl: endpoint?.webhookUrl }, response);
    }

    const { call, answer } = await api({
      method: request.method ?? "",
      url,
      authorization: request.headers.authorization ?? "",
      body,
    });
    calls.push(call);
    options.onActivity?.({ kind: "call", ...call });
    if (call.lost) response.destroy();
    else
      response
        .writeHead(call.status, { "content-type": "application/json" })
        .end(JSON.stringify(answer));
  }
  const server = createServer((request, response) =>
    serve(request, response).catch(() => response.destroy()),
  );
  await once(server.listen(options.port ?? 0, "127.0.0.1"), "listening");
  merchant.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  return {
    ...scenarios,
    url: merchant.url,
    get apiKey() {
      return apiKey;
    },
    gatewayId,
    gatewayKey: gatewayKeys[gatewayId] ?? "",
    get clientOptions() {
      const eager = { retryDelayMs: 0, requestsPerSecond: Number.POSITIVE_INFINITY };
      return { apiKey, baseUrl: merchant.url, gatewayKeys, ...eager };
    },
    plans: structuredClone([...merchant.plans.values()]),
    deliveries: sender.deliveries,
    calls,
    faults,
    addEndpoint,
    resend: sender.resend,
    rotateApiKey(next) {
      oldKeys.set(apiKey, clock.now() + OLD_KEY_WORKS_MS);
      apiKey = checkKey("apiKey", next);
    },
    now: clock.now,
    async advance(ms, { jump = false } = {}) {
      wholeNumberOption("ms", ms, { min: 0 });
      if (jump) clock.jump(ms);
      await clock.advance(jump ? 0 : ms, sender.settle);
    },
    settle: sender.settle,
    async close() {
      clock.stop();
      sender.stop();
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
