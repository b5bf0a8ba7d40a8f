// This process is the load generator. It writes prepared bytes to raw sockets, to stay cheap.
import { once } from "node:events";
import { connect } from "node:net";
import { seeded, shuffled } from "../support/random.ts";
import { newBody } from "./bodies.ts";
import { startChild } from "./children.ts";
import { CONTENDERS } from "./contenders.ts";
import { median, spread } from "./statistics.ts";

const CONNECTIONS = 32;
// Many short rounds, so that the rounds that are compared meet the same noise.
const REQUESTS = 1500;
const WARM_UP_ROUNDS = 10;
const SETS = 4;

function toRequest(body, headers) {
  const all = {
    host: "127.0.0.1",
    "content-type": "application/json",
    "content-length": body.length,
    ...headers,
  };
  const head = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
  return Buffer.concat([Buffer.from(`POST /hook HTTP/1.1\r\n${head.join("")}\r\n`), body]);
}

function drive(socket, requests, answer) {
  const endings = [`\r\n\r\n${answer}`, `\r\n${answer}\r\n0\r\n\r\n`];
  return new Promise((resolve, reject) => {
    let received = "";
    const next = () => (requests.length > 0 ? socket.write(requests.pop()) : resolve(socket.end()));
    socket.setEncoding("latin1").on("data", (chunk) => {
      received += chunk;
      if (!received.startsWith("HTTP/1.1 200"))
        return reject(new Error(`Wrong answer: ${received}`));
      if (!endings.some((ending) => received.endsWith(ending))) return;
      received = "";
      next();
    });
    socket
      .on("error", reject)
      .setTimeout(30_000, () => reject(new Error(`Wrong or no answer: ${received}`)));
    next();
  });
}

async function playRound(server, { sign, answer = "success" }, times = 1) {
  const requests = Array.from({ length: REQUESTS }, () => newBody(times)).map((body) =>
    toRequest(body, sign(body)),
  );
  const sockets = Array.from({ length: CONNECTIONS }, () =>
    connect(server.first, "127.0.0.1").setNoDelay(),
  );
  await Promise.all(sockets.map((socket) => once(socket, "connect")));

  const before = await server.ask();
  const startedAt = performance.now();
  await Promise.all(sockets.map((socket) => drive(socket, requests, answer)));
  const seconds = (performance.now() - startedAt) / 1000;
  const after = await server.ask();
  if (after.events - before.events !== REQUESTS)
    throw new Error("A listener did not run once for each request");
  return { rate: REQUESTS / seconds, cpu: (after.cpuMicros - before.cpuMicros) / REQUESTS };
}

/** Gives each round's results by contender, from a fresh set of server processes. */
async function playSet(redis, rounds, random) {
  const [servers, results] = [new Map(), []];
  try {
    for (const name of Object.keys(CONTENDERS)) {
      servers.set(name, await startChild("server.ts", { name, redis: redis.connection }));
    }
    while (results.length < WARM_UP_ROUNDS + rounds) {
      const round = {};
      for (const [name, server] of shuffled([...servers], random))
        round[name] = await playRound(server, CONTENDERS[name]);
      results.push(round);
    }
  } finally {
    await Promise.all([...servers.values()].map((server) => server.stop()));
  }
  return results.slice(WARM_UP_ROUNDS);
}

export async function throughput(redis, rounds) {
  const [random, results] = [seeded(1), []];
  // Two processes of one program differ by a few percent, so no contender gets only one.
  for (let set = 0; set < SETS; set++) results.push(...(await playSet(redis, rounds, random)));
  const ratio = (name, other) =>
    spread(
      results.map((round) => round[name].rate / round[other].rate),
      2,
    );

  console.log("| Server | Requests a second | Share of the floor | Server CPU, µs a request |");
  console.log("| --- | --- | --- | --- |");
  for (const name of Object.keys(CONTENDERS)) {
    const [rate, cpu] = ["rate", "cpu"].map((field) =>
      spread(results.map((round) => round[name][field])),
    );
    console.log(`| ${name} | ${rate} | ${ratio(name, "floor")} | ${cpu} |`);
  }
  for (const peer of ["@octokit/webhooks", "stripe", "standardwebhooks"]) {
    console.log(
      `The kit in Express on memory, against ${peer}: ${ratio("kit, Express, memory", peer)}`,
    );
  }
}

/** The server's CPU time for the sample and for ten times its size, in alternating rounds. */
export async function cpuBySize() {
  const name = "kit, Express, memory";
  const server = await startChild("server.ts", { name });
  const [small, large] = [[], []];
  for (let round = 0; round < 2 * WARM_UP_ROUNDS; round++) {
    small.push((await playRound(server, CONTENDERS[name])).cpu);
    large.push((await playRound(server, CONTENDERS[name], 10)).cpu);
  }
  await server.stop();
  return [small, large].map((values) => median(values.slice(WARM_UP_ROUNDS)));
}
