import { memoryStore } from "unibee-kit/memory";
import { MINUTE, SECOND } from "./time.ts";

const TROUBLES = ["error", "lostAnswer", "slow"];

/** One store for all servers, which each reach over a connection that misbehaves. */
export function createSharedStore(world, onWrite) {
  const { time, strikes, between } = world;
  const rates = world.mix.store;
  let shared = memoryStore();
  const isDown = world.outages(rates.outagesPerDay, 30 * MINUTE);

  function apply(operation, [key, lease, text]) {
    const result = time.inWorld(() => shared[operation](key, lease, text));
    if (operation === "release" && text !== undefined)
      result.then((isSaved) => isSaved && onWrite(key, text));
    return result;
  }

  function call(server, operation, args) {
    const trouble = (isDown() && "error") || TROUBLES.find((name) => strikes(rates[name]));
    if (trouble) world.hasBrokenOff = true;
    if (trouble === "error") return Promise.reject(new Error("connection refused"));
    if (trouble === "lostAnswer")
      return apply(operation, args).then(() => Promise.reject(new Error("connection reset")));
    if (!trouble) return apply(operation, args);
    return time
      .wait(between(1, 4 * SECOND))
      .then(() => apply(operation, args))
      .then((result) => time.wait(between(1, 4 * SECOND), server).then(() => result));
  }

  // The worst moment for a pause is between deciding under a lock and saving the decision.
  const pauseRateAt = (operation, [key]) =>
    operation === "release" && /^(invoice|access):/.test(key)
      ? world.mix.server.pauseBeforeSaving
      : undefined;
  const operationOf =
    (server, name) =>
    (...args) =>
      server.boundary(() => call(server, name, args), pauseRateAt(name, args));
  return {
    shared,
    lose() {
      shared = memoryStore();
    },
    connect: (server) =>
      Object.fromEntries(Object.keys(shared).map((name) => [name, operationOf(server, name)])),
  };
}
