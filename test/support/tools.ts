import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";

const PATH = (process.env.PATH ?? "").split(delimiter);

function find(names, folders = PATH) {
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

// Debian keeps PostgreSQL's server programs, and PgBouncer, off a user's PATH.
const DEBIAN = "/usr/lib/postgresql";
const debianFolders = existsSync(DEBIAN)
  ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, "bin"))
  : [];

export const redisServerPath = find(["redis-server"]);
export const initdbPath = find(["initdb"], [...debianFolders, ...PATH]);
export const pgbouncerPath = initdbPath && find(["pgbouncer"], [...PATH, "/usr/sbin"]);
export const chromiumPath =
  process.env.CHROMIUM_PATH ?? find(["chromium", "chromium-browser", "google-chrome"]);
