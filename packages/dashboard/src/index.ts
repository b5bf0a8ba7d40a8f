export { createDashboard } from "./create-dashboard.ts";
export type { DashboardOptions, DashboardSummary } from "./types.ts";
