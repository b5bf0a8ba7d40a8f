// What the kit's other packages use of this feature. It is no promise to users.

export type { Live } from "./flow.ts";
export { type GatewayFeature, gatewaysOf } from "./gateway-feature.ts";
export type { OperatorTools } from "./operate/operator-tools.ts";
export { livePayment } from "./payments/read-payment.ts";
export { liveRefund } from "./refunds/flow.ts";
