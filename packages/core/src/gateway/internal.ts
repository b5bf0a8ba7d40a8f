// What the kit's other packages use of this feature. It is no promise to users.

export type { UniBeeRecord } from "./flow.ts";
export { type GatewayFeature, gatewaysOf } from "./gateway-feature.ts";
export type { OperatorTools } from "./operate/operator-tools.ts";
export { paymentRecordOf } from "./payments/read-payment.ts";
export { refundRecordOf } from "./refunds/flow.ts";
