import type { Dashboard } from "@unibee-kit/core";
import {
  checkClient,
  receiverOf,
  warnOfUnknownOptions,
  wholeNumberOption,
} from "@unibee-kit/core/internal";
import type { DashboardOptions } from "./types.ts";

/**
 * A page for whoever is on call: what needs a person, a search, and buttons that are always safe.
 * Serve it with `dashboardMiddleware`.
 *
 * @example
 * app.use("/admin/billing", dashboardMiddleware(createDashboard({ client, webhooks }), { authorize }));
 */
export function createDashboard(options: DashboardOptions): Dashboard {
  const { log } = receiverOf(options?.webhooks).settings;
  checkClient(options.client);
  wholeNumberOption("olderThanMs", options.olderThanMs ?? 0, { min: 0 });
  warnOfUnknownOptions(
    "createDashboard",
    options,
    { client: true, webhooks: true, olderThanMs: true },
    log,
  );

  return {
    async handle(request) {
      // Loaded on the first request, so that it costs nothing to an app that has no dashboard.
      const { respond } = await import("./respond.ts");
      return respond(options, request);
    },
  };
}
