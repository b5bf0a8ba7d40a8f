// What the manual's samples take for granted.
declare const apiKey: string;
declare const gatewayKey: string;
declare const paymentId: string;
declare const refundId: string;
declare const endpointId: number;
declare const app: import("express").Express;
declare const store: import("unibee-kit").Store;
declare const webhooks: import("unibee-kit").Webhooks;
declare const client: import("unibee-kit").Client;
declare const gateway: import("unibee-kit").ExternalGateway;
declare const charge: import("unibee-kit").GatewayOptions["charge"];
declare const provider: Record<
  "charge" | "refund",
  (order: {
    amount: number;
    [field: string]: unknown;
  }) => Promise<{ id: string; status: "succeeded" | "declined" | "processing" }>
>;
declare const subscriptions: import("unibee-kit").Subscriptions;
declare const queue: import("unibee-kit/bullmq").BullmqQueue;
declare const server: import("node:http").Server;
declare const pool: { end(): Promise<void> };
declare const showReports: import("express").RequestHandler;
declare function sendReceipt(invoice: import("unibee-kit").InvoiceDetail): Promise<void>;
declare function saveAccess(userId: string, active: boolean): Promise<void>;
declare function sendWelcome(userId: string): Promise<void>;
declare function alertOnCall(code: string, message: string): Promise<void>;
declare const meter: import("unibee-kit").Meter;
declare const runExport: import("express").RequestHandler;
declare function generate(): Promise<number>;
declare const db: import("unibee-kit/sqlite").SqliteDatabase;
declare function findCharge(query: object): Promise<import("unibee-kit").ChargeResult | undefined>;
declare const billing: import("unibee-kit").UniBee;
declare const reconciler: import("unibee-kit").Reconciler;
