// lib/billing.ts
import pg from "pg";
import { createUniBee, type UniBee } from "unibee-kit";
import { postgresStore } from "unibee-kit/postgres";

// Next.js loads this file anew for pages, for routes and at each reload. They must share one kit.
const shared = globalThis as { billing?: UniBee };

// `next build` imports this file without your secrets, so the kit is made on first use.
export function getBilling(): UniBee {
  shared.billing ??= createUniBee({
    apiKey: process.env.UNIBEE_API_KEY,
    baseUrl: process.env.UNIBEE_BASE_URL,
    url: `${process.env.APP_ORIGIN}/webhooks/unibee`,
    store: postgresStore({ pool: createPool(), prefix: "billing" }),
  });
  return shared.billing;
}

function createPool() {
  const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });
  return pool.on("error", (error) => console.error(error.message));
}
