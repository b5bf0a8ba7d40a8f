import { Redis } from "ioredis";
import Database from "libsql";
import pg from "pg";
import { postgresStore } from "unibee-kit/postgres";
import { redisStore } from "unibee-kit/redis";
import { sqliteStore } from "unibee-kit/sqlite";

const ignore = () => {};

/** The store of another process, from a backend's `queueOptions`. */
export function storeAt({ postgres, connection, sqlite }, prefix = "app") {
  if (sqlite) return sqliteStore({ db: new Database(sqlite), prefix });
  if (connection) return redisStore({ client: new Redis(connection).on("error", ignore), prefix });
  const pool = new pg.Pool({ connectionString: postgres }).on("error", ignore);
  return postgresStore({ pool, prefix });
}
