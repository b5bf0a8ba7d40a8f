import { execFileSync, spawn } from "node:child_process";
import { chownSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import pg from "pg";
import { freePort } from "./net.ts";
import { outputMatching, stopProcess, until } from "./processes.ts";
import { initdbPath, pgbouncerPath } from "./tools.ts";

const host = "127.0.0.1";
// Neither program runs as root.
const NOBODY = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

function newFolder() {
  const cwd = mkdtempSync(join(tmpdir(), "unibee-kit-postgres-"));
  if (NOBODY) chownSync(cwd, NOBODY.uid, NOBODY.gid);
  return { cwd, ...NOBODY };
}

function poolsFor(port) {
  const url = `postgres://postgres@${host}:${port}/postgres`;
  const pools = [];
  return {
    url,
    port,
    connect(options) {
      pools.push(new pg.Pool({ connectionString: url, ...options }).on("error", () => {}));
      return pools.at(-1);
    },
    endPools: () => Promise.all(pools.filter(({ ending }) => !ending).map((pool) => pool.end())),
  };
}

/** A PostgreSQL of its own, on a free loopback port. It syncs its log only if `durable`. */
export async function startPostgres({ durable = false } = {}) {
  if (!initdbPath) throw new Error("initdb was not found. Install PostgreSQL first.");
  const [place, server] = [newFolder(), poolsFor(await freePort())];
  execFileSync(
    initdbPath,
    ["-D", "data", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"],
    place,
  );
  const settings = [
    `listen_addresses=${host}`,
    `port=${server.port}`,
    "unix_socket_directories=",
    "max_connections=300",
    `fsync=${durable}`,
  ];
  let child = null;

  async function launch() {
    const program = join(dirname(realpathSync(initdbPath)), "postgres");
    child = spawn(
      program,
      ["-D", "data", ...settings.flatMap((setting) => ["-c", setting])],
      place,
    );
    await outputMatching(child, /ready to accept connections/);
    return true;
  }
  // After a kill, the old processes' shared memory takes a moment to go.
  const start = () =>
    until("PostgreSQL", () => launch().catch(() => false), { limitMs: 30_000, everyMs: 200 });
  await start();

  return {
    ...server,
    start,
    /** `kill -9` of the server and of every process that it has started. */
    async kill() {
      child.kill("SIGSTOP");
      const pids = String(execFileSync("pgrep", ["-P", String(child.pid)]))
        .trim()
        .split("\n");
      for (const pid of pids) process.kill(Number(pid), "SIGKILL");
      await stopProcess(child);
    },
    async stop() {
      await server.endPools();
      await stopProcess(child, "SIGQUIT");
      rmSync(place.cwd, { recursive: true, force: true });
    },
  };
}

/** PgBouncer in transaction mode, with fewer server connections than a pool has. */
export async function startPgBouncer(postgres) {
  const [place, server] = [newFolder(), poolsFor(await freePort())];
  writeFileSync(join(place.cwd, "users"), '"postgres" ""\n');
  writeFileSync(
    join(place.cwd, "pgbouncer.ini"),
    `[databases]\n* = host=${host} port=${postgres.port}\n[pgbouncer]\nlisten_addr = ${host}\nlisten_port = ${server.port}\nunix_socket_dir =\nauth_type = trust\nauth_file = users\npool_mode = transaction\ndefault_pool_size = 4\nserver_round_robin = 1\n`,
  );
  const child = spawn(pgbouncerPath, ["pgbouncer.ini"], place);
  await outputMatching(child, /process up/);
  return {
    ...server,
    async stop() {
      await server.endPools();
      await stopProcess(child);
      rmSync(place.cwd, { recursive: true, force: true });
    },
  };
}
