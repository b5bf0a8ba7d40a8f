import { fork } from "node:child_process";
import { request as httpRequest } from "node:http";
import { pipeline } from "node:stream";
import { serve } from "../support/net.ts";
import { nextMessage, stopProcess } from "../support/processes.ts";

/** Starts processes, and keeps a load balancer in front of those that are app servers. */
export async function createFleet() {
  const children = [];
  const servers = new Map();
  const state = { reachable: true, turn: 0 };

  async function start(file, settings) {
    const child = fork(new URL(file, import.meta.url), [JSON.stringify(settings)], {
      execArgv: ["--import", "tsx"],
    });
    children.push(child);
    return { child, url: await nextMessage(child) };
  }

  const balancer = await serve((request, response) => {
    const healthy = [...servers.values()].filter(({ paused }) => !paused);
    if (!state.reachable) return response.writeHead(502).end();
    const { url } = healthy[state.turn++ % healthy.length];
    const forwarded = httpRequest(
      `${url}/webhooks`,
      { method: "POST", headers: request.headers, agent: false },
      (answer) => pipeline(answer, response.writeHead(answer.statusCode), () => {}),
    );
    request.pipe(forwarded.on("error", () => response.destroy()));
  });

  return {
    url: balancer.url,
    servers,
    state,
    start,
    async addServer(settings) {
      const server = await start("app.ts", settings);
      servers.set(server.child.pid, server);
    },
    async kill(pid) {
      const { child } = servers.get(pid);
      servers.delete(pid);
      await stopProcess(child);
    },
    setPaused(pid, paused) {
      Object.assign(servers.get(pid), { paused }).child.kill(paused ? "SIGSTOP" : "SIGCONT");
    },
    stop: () => Promise.all([balancer.close(), ...children.map((child) => stopProcess(child))]),
  };
}
