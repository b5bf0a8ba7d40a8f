// The app's servers, as processes that can be killed, paused and replaced.
import { HOUR, MINUTE, SECOND } from "./time.ts";

export function createFleet(world) {
  const { time, strikes, between, mix } = world;
  const servers = new Set();
  let [startApp, started, isOff] = [null, 0, false];
  const alive = new Set();

  function kill(server) {
    server.isDead = true;
    servers.delete(server);
    alive.delete(server);
    for (const reject of server.callers)
      time.after(1, () => reject(new Error("The server is gone")));
  }

  function start() {
    const server = {
      name: `server ${++started}`,
      skewMs: Math.round((2 * world.random() - 1) * mix.skewMs),
      isDead: false,
      pausedUntil: 0,
      pauses: [],
      callers: new Set(),
      /** Every call that leaves the process passes here, and is where it may stop. */
      boundary(call, pauseRate = mix.server.pause) {
        if (!server.isDead && strikes(mix.server.crash)) {
          world.note("servers", `${server.name} is killed`);
          world.hasBrokenOff = true;
          kill(server);
          time.after(between(SECOND, 2 * MINUTE), start);
        } else if (server.pausedUntil <= time.now() && strikes(pauseRate)) {
          const ms = between(SECOND, 10 * MINUTE);
          world.hasBrokenOff = true;
          server.pausedUntil = time.now() + ms;
          server.pauses.push({ until: server.pausedUntil, ms });
          world.note("servers", `${server.name} is paused for ${ms} ms`);
        }
        if (server.isDead) return new Promise(() => {});
        return server.pausedUntil > time.now() ? time.wait(0, server).then(call) : call();
      },
    };
    alive.add(server);
    time.after(
      0,
      () => {
        if (isOff) return;
        server.app = startApp(server);
        if (!server.isDead) servers.add(server);
      },
      server,
    );
  }

  /** Makes a request of any server. It rejects if that one dies first. */
  function call(work, server = world.pick([...servers])) {
    return new Promise((resolve, reject) => {
      if (!server) return reject(new Error("No server is up"));
      const finish = (end) => (value) =>
        server.callers.delete(reject) && time.after(1, () => end(value));
      server.callers.add(reject);
      time.after(1, () => work(server.app).then(finish(resolve), finish(reject)), server);
    });
  }

  /** Like a serverless instance: it keeps what it holds, and may wake hours later. */
  function freeze(server) {
    if (!server || !servers.delete(server)) return;
    const ms = between(10 * MINUTE, 5 * HOUR);
    [server.pausedUntil, world.hasBrokenOff] = [time.now() + ms, true];
    server.pauses.push({ until: server.pausedUntil, ms });
    world.note("servers", `${server.name} is frozen for ${ms} ms`);
    time.after(ms + MINUTE, () => kill(server));
    start();
  }

  function startAll() {
    isOff = false;
    for (let count = 0; count < mix.servers; count++) start();
  }

  function restart(server) {
    if (!servers.delete(server)) return;
    start();
    // One that is killed while it closes is replaced twice, which does no harm.
    call(({ webhooks }) => webhooks.close(), server).then(
      () => kill(server),
      () => {},
    );
  }

  return {
    call,
    /** Replaces every server, one after the other. */
    deploy() {
      for (const server of [...servers]) time.after(between(SECOND, HOUR), () => restart(server));
    },
    killAll() {
      [isOff, world.hasBrokenOff] = [true, true];
      for (const server of alive) kill(server);
    },
    startAll,
    launch(app) {
      startApp = app;
      startAll();
      world.every(mix.server.freezesPerDay, () => freeze(world.pick([...servers])));
      world.every(mix.server.restartsPerDay, () => restart(world.pick([...servers])));
    },
  };
}
