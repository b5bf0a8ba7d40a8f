// The simulator, a receiver and a real gateway around the handlers under test, joined over HTTP.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import {
  type Client,
  createClient,
  createGateway,
  createReconciler,
  createWebhooks,
  type ExternalGateway,
  type GatewayError,
  type Reconciler,
} from "@unibee-kit/core";
import { receiveRequest, writeAnswer } from "@unibee-kit/core/node";
import { memoryStore } from "@unibee-kit/store-memory";
import { createSimulator } from "../../simulator/create-simulator.ts";
import type { Simulator } from "../../simulator/types.ts";
import { type Recorder, recordCalls } from "./recorder.ts";
import type { ProviderUnderTest } from "./types.ts";

export interface TestBed {
  provider: ProviderUnderTest;
  /** The currency of every rule that names no other. */
  currency: string;
  unibee: Simulator;
  client: Client;
  gateway: ExternalGateway;
  reconciler: Reconciler;
  recorder: Recorder;
  problems: GatewayError[];
  close(): Promise<void>;
}

export type Rules = Record<string, (bed: TestBed) => Promise<void>>;

export async function startTestBed(provider: ProviderUnderTest): Promise<TestBed> {
  const unibee = await createSimulator();
  const client = createClient(unibee.clientOptions);
  // The rules cause errors on purpose, and a rule that fails tells of the last one itself.
  const logger = { warn() {}, error() {} };
  const webhooks = createWebhooks({ apiKey: unibee.apiKey, store: memoryStore(), logger });
  const server = createServer(async (request, response) => {
    writeAnswer(await receiveRequest(webhooks, request, () => []), request, response);
  });

  async function close() {
    await unibee.close();
    await webhooks.close();
    server.closeAllConnections();
    await new Promise((resolve) => server.close(resolve));
  }

  try {
    await once(server.listen(0, "127.0.0.1"), "listening");
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
    const recorder = recordCalls(provider.handlers);
    const problems: GatewayError[] = [];
    const gateway = createGateway({
      ...recorder.handlers,
      gatewayId: unibee.gatewayId,
      client,
      webhooks,
      // No call is still on its way when a rule goes on, so there is nothing to wait for.
      notFoundAfterMs: 0,
      onProblem: (problem) => problems.push(problem),
    });
    const reconciler = createReconciler({ client, webhooks, url, olderThanMs: 0 });
    unibee.addEndpoint(url, ["payment.created", "refund.created", "invoice.paid"]);
    const currency = provider.currencies?.[0] ?? "EUR";
    return { provider, currency, unibee, client, gateway, reconciler, recorder, problems, close };
  } catch (error) {
    await close();
    throw error;
  }
}
