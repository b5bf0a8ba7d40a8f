// The app's servers, as processes that can be killed, paused and replaced.
import { HOUR, MINUTE, SECOND } from "./time.ts";

export function createFleet(world) {
  const { time, strikes, between, mix } = world;
  /** The servers that take requests, and all that are running. */
  const serving = new Set();
  const alive = new Set();
  let startApp = null;
  let started = 0;
  let isOff = false;
  /** What a new server runs: "current" or "last". */
  let release = "current";

  const note = (server, text) => world.note("servers", `${server.name} ${text}`);

  function kill(server) {
    server.isDead = true;
    serving.delete(server);
    alive.delete(server);
    for (const reject of server.callers)
      time.after(1, () => reject(new Error("The server is gone")));
  }

  function pause(server, ms) {
    world.interrupt(ms);
    server.pausedUntil = time.now() + ms;
    server.pauses.push({ until: server.pausedUntil, ms });
    note(server, `stands still for ${ms} ms`);
  }

  /** `role` is "server", or "web" for one that gets no webhooks and runs no gateway. */
  function start(role) {
    const server = {
      name: `${role} ${++started}${release === "last" ? " (0.2.0)" : ""}`,
      role,
      release,
      skewMs: Math.round((2 * world.random() - 1) * mix.skewMs),
      isDead: false,
      pausedUntil: 0,
      pauses: [],
      callers: new Set(),
      crash() {
        if (server.isDead) return;
        note(server, "is killed");
        world.interrupt();
        kill(server);
        time.after(between(SECOND, 2 * MINUTE), () => start(role));
      },
      /** Every call that leaves the process passes here, and is where it may stop. */
      boundary(call, pauseRate = mix.server.pause) {
        if (strikes(mix.server.crash)) {
          server.crash();
        } else if (server.pausedUntil <= time.now() && strikes(pauseRate)) {
          pause(server, between(SECOND, 10 * MINUTE));
        }
        if (server.isDead) return new Promise(() => {});
        return server.pausedUntil > time.now() ? time.wait(0, server).then(call) : call();
      },
      /** How much of the time since `at` it can have spent standing still. */
      pausedSince: (at) =>
        server.pauses.filter(({ until }) => until > at).reduce((sum, { ms }) => sum + ms, 0),
    };
    alive.add(server);
    function boot() {
      if (isOff) return;
      server.app = startApp(server);
      if (!server.isDead) serving.add(server);
    }
    time.after(0, boot, server);
  }

  const withRole = (role) => [...serving].filter((server) => server.role === role);

  /** Makes a request of a server that runs the gateways. It rejects if that one dies first. */
  function call(work, server = world.pick(withRole("server"))) {
    return new Promise((resolve, reject) => {
      if (!server) return reject(new Error("No server is up"));
      const finish = (end) => (value) =>
        server.callers.delete(reject) && time.after(1, () => end(value));
      server.callers.add(reject);
      time.after(1, () => work(server.app, server).then(finish(resolve), finish(reject)), server);
    });
  }

  /** Like a serverless instance: it keeps what it holds, and may wake hours later. */
  function freeze(server) {
    if (!serving.delete(server)) return;
    const ms = between(10 * MINUTE, 5 * HOUR);
    pause(server, ms);
    time.after(ms + MINUTE, () => kill(server));
    start(server.role);
  }

  function startAll() {
    isOff = false;
    for (let count = 0; count < mix.servers; count++) start("server");
    for (let count = 0; count < mix.webServers; count++) start("web");
  }

  function restart(server) {
    if (!serving.delete(server)) return;
    start(server.role);
    // One that is killed while it closes is replaced twice, which does no harm.
    call(({ webhooks }) => webhooks.close(), server).then(
      () => kill(server),
      () => {},
    );
  }

  return {
    call,
    /** Makes a customer's request, which any server may get. */
    request(work) {
      const web = withRole("web");
      return call(work, world.pick([...serving, ...web]));
    },
    /** Replaces every server within `ms`, so that two releases run side by side meanwhile. */
    deploy(next, ms) {
      release = next;
      world.note("installation", `The ${release} release is deployed over ${ms} ms`);
      for (const server of alive) time.after(world.evenly(SECOND, ms), () => restart(server));
    },
    killAll() {
      isOff = true;
      world.interrupt();
      for (const server of alive) kill(server);
    },
    startAll,
    launch(app, firstRelease) {
      startApp = app;
      release = firstRelease;
      startAll();
      world.every(mix.server.freezesPerDay, () => freeze(world.pick([...serving])));
      world.every(mix.server.restartsPerDay, () => restart(world.pick([...serving])));
    },
  };
}
