// What the kit's other packages use of this feature. It is no promise to users.

export type { UniBeeRecord, UniBeeRecord as Live } from "./flow.ts";
export { type GatewayFeature, gatewaysOf } from "./gateway-feature.ts";
export type { OperatorTools } from "./operate/operator-tools.ts";
export { paymentRecordOf, paymentRecordOf as livePayment } from "./payments/read-payment.ts";
export { refundRecordOf, refundRecordOf as liveRefund } from "./refunds/flow.ts";
