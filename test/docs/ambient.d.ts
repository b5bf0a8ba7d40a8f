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
  }) => Promise<{ id: string; declined?: string }>
>;
declare function grantAccess(
  invoiceId: string,
  context?: import("unibee-kit").ListenerContext,
): Promise<void>;
declare function sendReceipt(invoice: import("unibee-kit").InvoiceDetail): Promise<void>;
declare function alertOnCall(code: string, message: string): Promise<void>;
