import { createServer } from "node:http";
import { connect } from "node:net";
import { metrics, trace } from "@opentelemetry/api";
import { MeterProvider, MetricReader } from "@opentelemetry/sdk-metrics";
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} from "@opentelemetry/sdk-trace-node";
import { createSubscriptions } from "unibee-kit";
import { expect, onTestFinished, test, vi } from "vitest";
import { cronRoute } from "../../examples/recipes/cron.ts";
import { instrumentBilling } from "../../examples/recipes/opentelemetry.ts";
import { createProxiedClient } from "../../examples/recipes/proxy.ts";
import { apiKey, delivery, MINUTE, simulator } from "../support/basics.ts";
import { gatewayLoop } from "../support/loop.ts";

function setEnv(values) {
  for (const [name, value] of Object.entries(values)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

test("the Next.js route loads without a key, and works once there is one", async () => {
  setEnv({ UNIBEE_API_KEY: undefined });
  const { POST } = await import("../../examples/recipes/next.ts");
  setEnv({ UNIBEE_API_KEY: apiKey });
  const answer = await POST(new Request("http://app.test/", { method: "POST", ...delivery() }));
  expect([answer.status, await answer.text()]).toEqual([200, "success"]);
});

test("Next.js's copies of the billing module load without a key, and share one kit", async () => {
  setEnv({ UNIBEE_API_KEY: undefined });
  const inPage = await import("../../examples/recipes/next-billing.ts?page");
  const inRoute = await import("../../examples/recipes/next-billing.ts?route");
  setEnv({ UNIBEE_API_KEY: apiKey, APP_ORIGIN: "https://app.example.com" });
  onTestFinished(() => delete globalThis.billing);

  expect(inPage.getBilling).not.toBe(inRoute.getBilling);
  expect(inPage.getBilling().webhooks.eventTypes()).toContain("subscription.activated");
  expect(inRoute.getBilling()).toBe(inPage.getBilling());
});

test("the cron route makes a pass for its scheduler alone", async () => {
  const { unibee, reconciler, charge } = await gatewayLoop();
  unibee.faults.dropEvent({ type: "payment.created" });
  await unibee.renewal();
  const own = reconciler();
  const call = (secret, given) =>
    cronRoute(own, secret)(new Request("http://app.test/", { headers: { authorization: given } }));
  for (const secret of ["s3cret", undefined])
    expect((await call(secret, "Bearer undefined")).status).toBe(403);
  expect(charge).not.toHaveBeenCalled();
  expect(await (await call("s3cret", "Bearer s3cret")).json()).toMatchObject({ collected: 1 });
});

test("the proxied client goes through HTTP_PROXY", async () => {
  const [unibee, tunnels] = [await simulator(), []];
  const { host, port } = new URL(unibee.url);
  const proxy = createServer().on("connect", (request, socket) => {
    tunnels.push(request.url);
    const upstream = connect(port, "127.0.0.1").on("error", () => {});
    socket.on("error", () => {}).write("HTTP/1.1 200 OK\r\n\r\n");
    socket.pipe(upstream).pipe(socket);
  });
  await new Promise((resolve) => proxy.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void proxy.close());
  const HTTP_PROXY = `http://127.0.0.1:${proxy.address().port}`;
  setEnv({ HTTP_PROXY, http_proxy: HTTP_PROXY, NO_PROXY: "", no_proxy: "" });

  const { paymentId } = await unibee.renewal();
  const { paymentDetail } = await createProxiedClient(unibee.clientOptions).payments.get({
    paymentId,
  });
  expect([paymentDetail.payment.totalAmount, tunnels]).toEqual([4900, [host]]);
});

test("every channel becomes spans and a metric, with no key, payload or error text", async () => {
  const exporter = new InMemorySpanExporter();
  const reader = new (class extends MetricReader {
    async onShutdown() {}
    async onForceFlush() {}
  })();
  const spanProcessors = [new SimpleSpanProcessor(exporter)];
  new NodeTracerProvider({ spanProcessors }).register();
  metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));
  onTestFinished(instrumentBilling());

  const { unibee, client, webhooks, charge, reconciler } = await gatewayLoop();
  createSubscriptions({ client, webhooks });
  let active = null;
  webhooks.on("invoice.paid", async () => {
    await null;
    active = trace.getActiveSpan();
  });
  await reconciler().run();
  charge.mockRejectedValueOnce(new Error("sk_live_private"));
  const { paymentId } = await unibee.renewal({ email: "private@example.com" });
  await unibee.advance(MINUTE);
  await unibee.refund({ paymentId });

  const spans = exporter
    .getFinishedSpans()
    .map(({ name, attributes, status }) => ({ name, attributes, status }));
  expect([...new Set(spans.map(({ name }) => name.slice(8)))].sort().join(" ")).toBe(
    "api charge delivery listener reconcile refund report sync",
  );
  expect(spans.filter(({ name }) => name === "billing charge")).toMatchObject([
    { attributes: { paymentId, attempt: 1 }, status: { code: 2 } },
    { attributes: { paymentId, attempt: 2, outcome: "paid" } },
  ]);
  for (const hidden of [unibee.apiKey, unibee.gatewayKey, "private"])
    expect(JSON.stringify(spans)).not.toContain(hidden);
  const [{ dataPoints }] = (await reader.collect()).resourceMetrics.scopeMetrics[0].metrics;
  expect([active.name, dataPoints[0].value.buckets.boundaries[0]]).toEqual([
    "billing listener",
    0.005,
  ]);
  expect(dataPoints.map(({ attributes }) => attributes)).toContainEqual({
    operation: "charge",
    outcome: "paid",
  });
});
