// Queues and handles an event on PostgreSQL alone.
import pg from "pg";
import { createWebhooks } from "unibee-kit";
import { bullmqQueue } from "unibee-kit/bullmq";
import { postgresStore } from "unibee-kit/postgres";
import { buildDelivery } from "unibee-kit/testing";

const [postgres, apiKey] = [process.argv[2], "ub_test_key"];
const pool = new pg.Pool({ connectionString: postgres });
const store = postgresStore({ pool, prefix: "app" });
const queue = bullmqQueue({ postgres, name: "app" });
await Promise.all([store.migrate(), queue.migrate()]);

const webhooks = createWebhooks({ apiKey, store, queue });
webhooks.on("invoice.paid", () => {});
const worked = new Promise((resolve) =>
  webhooks.onOutcome(({ source, result }) => source === "queue" && resolve(result)),
);
const { body } = await webhooks.receive(buildDelivery("invoice.paid", {}, { apiKey }));
console.log(`${body}, ${await worked}`);
await webhooks.close();
await pool.end();
