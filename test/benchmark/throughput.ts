import { seeded, shuffled } from "../support/random.ts";
import { newBody, newRecorded } from "./bodies.ts";
import { startChild } from "./children.ts";
import { CONTENDERS } from "./contenders.ts";
import { playRound, toRequest } from "./load.ts";
import { sized } from "./size.ts";
import { median, spread, withInterval } from "./statistics.ts";

// Many short rounds, so that the rounds that are compared meet the same noise.
export const REQUESTS = 300;
const WARM_UP_ROUNDS = sized(15, 1);
const SETS = sized(6, 2);
const KIT = "kit, Express, memory";

function deliver(server, name, make) {
  const { sign, answer = "success" } = CONTENDERS[name];
  const requests = Array.from({ length: REQUESTS }, (_, nth) => make(nth)).map(
    ({ headers, body }) => toRequest("POST /hook", { ...headers, ...sign(body) }, body),
  );
  return playRound(server, requests, { answer });
}

/** Gives each round's results by name. Two processes of one program differ, so each gets several. */
export async function compare(names, rounds, start, play) {
  const [random, results] = [seeded(1), []];
  for (let set = 0; set < SETS; set++) {
    const servers = new Map();
    try {
      for (const name of names) servers.set(name, await start(name));
      for (let played = 0; played < WARM_UP_ROUNDS + rounds; played++) {
        const round = { set };
        for (const [name, server] of shuffled([...servers], random))
          round[name] = await play(server, name);
        if (played >= WARM_UP_ROUNDS) results.push(round);
      }
    } finally {
      await Promise.all([...servers.values()].map((server) => server.stop()));
    }
  }
  return results;
}

/**
 * What `name` handles with the CPU time that `other` needs in the same rounds. Rounds of one set of
 * processes are not independent, so the interval is over the sets.
 */
export function share(results, name, other) {
  const cpuOf = (set, who) =>
    results.filter((round) => round.set === set).reduce((sum, round) => sum + round[who].cpu, 0);
  return withInterval(
    Array.from({ length: SETS }, (_, set) => cpuOf(set, other) / cpuOf(set, name)),
  );
}

export async function throughput(redis, rounds, only) {
  const names = Object.keys(CONTENDERS).filter(
    (name) => name === "floor" || new RegExp(only).test(name),
  );
  const results = await compare(
    names,
    rounds,
    (name) => startChild("server.ts", { name, redis: redis.connection }),
    (server, name) => deliver(server, name, newRecorded),
  );

  console.log("| Server | Server CPU, µs a delivery | Share of the floor |\n| --- | --- | --- |");
  for (const name of names)
    console.log(
      `| ${name} | ${spread(results.map((round) => round[name].cpu))} | ${share(results, name, "floor")} |`,
    );
  for (const peer of names.includes(KIT) ? names.filter((name) => !/kit,|floor/.test(name)) : [])
    console.log(`The kit in Express on memory, against ${peer}: ${share(results, KIT, peer)}`);
}

/** The server's CPU time for the sample and for ten times its size, in alternating rounds. */
export async function cpuBySize() {
  const server = await startChild("server.ts", { name: KIT });
  const [small, large] = [[], []];
  for (let round = 0; round < 2 * WARM_UP_ROUNDS; round++) {
    small.push((await deliver(server, KIT, () => ({ body: newBody() }))).cpu);
    large.push((await deliver(server, KIT, () => ({ body: newBody(10) }))).cpu);
  }
  await server.stop();
  return [small, large].map((values) => median(values.slice(WARM_UP_ROUNDS)));
}
