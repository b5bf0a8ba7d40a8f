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
  return { ...options, password: options.password };
}

export function postgresBackend(postgres: string | object): Backend {
  // The timeout lets close() end while the server does not answer.
  const connection: Fields = { max: 4, connectionTimeoutMillis: 5000, ...configOf(postgres) };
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
