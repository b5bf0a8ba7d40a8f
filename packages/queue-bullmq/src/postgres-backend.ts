import { configError } from "@unibee-kit/core/internal";
import { createPostgresBackend, Queue } from "bullmq";
import type { Backend, Consumer, Producer } from "./backend.ts";
import { PatientWorker } from "./patient-worker.ts";

type Fields = Record<string, unknown>;

function configOf(postgres: string | object): Fields {
  if (typeof postgres === "string") return { connectionString: postgres };
  if (typeof (postgres as Fields).connect !== "function") return postgres as Fields;
  // BullMQ sets a search path on its connections, so it must not use the app's own. A pool hides
  // its password from a spread.
  const { options } = postgres as { options: Fields };
  if (!options)
    throw configError(
      'postgres must be a connection string, or a configuration or Pool from "pg".',
    );
  return { ...options, password: options.password };
}

/** Two producers and two workers each open a pool, and each worker one more connection to listen on. */
const [POOLS, LISTENERS] = [4, 2];

function connectionOf(postgres: string | object): Fields {
  const config = configOf(postgres);
  const max = config.max ? Math.max(1, Math.floor((Number(config.max) - LISTENERS) / POOLS)) : 4;
  // The timeout lets close() end while the server does not answer.
  const connection: Fields = { connectionTimeoutMillis: 5000, ...config, max, min: 0 };
  // pg lets a URL's options replace the others, among which BullMQ puts its search path.
  const [address, query] = String(config.connectionString ?? "").split(/\?(.*)/s);
  const fields = new URLSearchParams(query);
  const options = fields.get("options");
  if (options === null) return connection;
  fields.delete("options");
  return { ...connection, options, connectionString: `${address}?${fields}` };
}

export function postgresBackend(postgres: string | object): Backend {
  const connection = connectionOf(postgres);
  const { connectionString = "", host, port, database, schema } = connection;
  const address = String(connectionString)
    .replace(/\/\/.*@/, "//")
    .replace(/password=[^&]*/, "");

  const open = (name: string, more?: Fields) =>
    new Queue(
      name,
      { connection: { ...connection, ...more } },
      createPostgresBackend,
    ) as unknown as Producer;

  return {
    identity: JSON.stringify([address, host, port, database, schema]),
    openProducer: (name) => open(name),
    openConsumer: (name, process, tuning) =>
      new PatientWorker(
        name,
        process,
        { ...tuning, connection },
        createPostgresBackend as never,
      ) as Consumer,

    explain(error) {
      if ((error as Error | undefined)?.name !== "SchemaMigrationRequiredError") return error;
      return new Error("its tables are missing. Call await queue.migrate() once", { cause: error });
    },

    async migrate() {
      const queue = open("migrate", { migrate: true }).on("error", () => {});
      await queue.waitUntilReady().finally(() => queue.close());
    },
  };
}
