// UniBee's models, as they are on the wire. Ids, statuses and amounts are always there. Other
// fields come and go between server versions, and any object, list, map or date may be null.
export type * from "./discount.ts";
export type * from "./gateway.ts";
export type * from "./invoice.ts";
export type * from "./merchant.ts";
export type * from "./metric.ts";
export type * from "./payment.ts";
export type * from "./plan.ts";
export type * from "./subscription.ts";
export type * from "./user.ts";
export type * from "./webhook-endpoint.ts";
