export { dashboardMiddleware } from "./dashboard.ts";
export { type AccessMiddleware, type AccessOptions, requireAccess } from "./require-access.ts";
export { type QuotaMiddleware, type QuotaOptions, requireQuota } from "./require-quota.ts";
export { keepRawBody, type WebhookMiddleware, webhookMiddleware } from "./webhooks.ts";
