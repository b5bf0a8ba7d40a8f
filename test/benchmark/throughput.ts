// This process is the load generator. It writes prepared bytes to raw sockets, to stay cheap.
import { once } from "node:events";
import { connect } from "node:net";
import { newBody } from "./bodies.ts";
import { startChild } from "./children.ts";
import { CONTENDERS } from "./contenders.ts";
import { median, spread } from "./statistics.ts";

const CONNECTIONS = 32;
// Many short rounds, so that the rounds that are compared meet the same noise.
const REQUESTS = 1500;
const WARM_UP_ROUNDS = 10;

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

export async function throughput(redis, rounds) {
  const names = Object.keys(CONTENDERS);
  const servers = await Promise.all(
    names.map((name) => startChild("server.ts", { name, redis: redis.connection })),
  );
  const results = names.map(() => []);
  try {
    for (let round = 0; round < WARM_UP_ROUNDS + rounds; round++) {
      // Each round starts with another contender, so that none always follows the same one.
      for (const index of names.map((_, turn) => (turn + round) % names.length)) {
        const result = await playRound(servers[index], CONTENDERS[names[index]]);
        if (round >= WARM_UP_ROUNDS) results[index].push(result);
      }
    }
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }

  console.log(
    "| Server | Requests a second | Share of the floor | Server CPU, µs a request |\n| --- | --- | --- | --- |",
  );
  for (const [index, name] of names.entries()) {
    const shares = results[index].map(({ rate }, round) => rate / results[0][round].rate);
    const [rates, cpus] = ["rate", "cpu"].map((field) =>
      results[index].map((result) => result[field]),
    );
    console.log(`| ${name} | ${spread(rates)} | ${spread(shares, 2)} | ${spread(cpus)} |`);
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
