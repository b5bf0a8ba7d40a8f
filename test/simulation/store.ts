import { memoryStore } from "unibee-kit/memory";
import { MINUTE, SECOND } from "./time.ts";

const TROUBLES = ["error", "lostAnswer", "slow"];
const FIVE_OPERATIONS = ["claim", "renew", "complete", "release", "read"];

/** A store like `store`, whose every operation is `wrap(name, operation)`. */
function wrapped(store, wrap) {
  const wrapAll = (object, names) =>
    Object.fromEntries(names.map((name) => [name, wrap(name, object[name])]));
  const copy = wrapAll(store, store.swap ? [...FIVE_OPERATIONS, "swap"] : FIVE_OPERATIONS);
  if (store.schedule) copy.schedule = wrapAll(store.schedule, Object.keys(store.schedule));
  return copy;
}

/** The notes that a call asks to have written. */
function writesIn(name, args) {
  if (name === "swap") return args[0];
  return name === "release" ? [{ key: args[0], note: args[2] }] : [];
}

/** One store for all servers, which each reach over a connection that misbehaves. */
export function createSharedStore(world, planted, onWrite) {
  const { time, strikes, between } = world;
  const rates = world.mix.store;
  const outage = world.outages("The store", rates.outagesPerDay, 30 * MINUTE);

  function tellOfWrites(writes, result) {
    for (const [index, { key, note }] of writes.entries()) {
      const isSaved = result === true || result[index]?.swapped;
      if (isSaved && note !== undefined) onWrite(key, note);
    }
  }

  function createEmpty() {
    const memory = memoryStore();
    const five = Object.fromEntries(FIVE_OPERATIONS.map((name) => [name, memory[name]]));
    return wrapped(rates.hasOnlyFiveOperations ? five : memory, (name, operation) => (...args) => {
      // The store has a clock of its own, whatever the caller's says.
      const result = time.inWorld(() => operation(...args));
      const writes = writesIn(name, args);
      if (writes.length > 0) result.then((value) => tellOfWrites(writes, value));
      return result;
    });
  }
  let shared = createEmpty();

  function overNetwork(server, apply) {
    const trouble = (outage.isOn() && "error") || TROUBLES.find((name) => strikes(rates[name]));
    if (!trouble) return apply();
    world.interrupt(trouble === "slow" ? 8 * SECOND : 0);
    if (trouble === "error") return Promise.reject(new Error("connection refused"));
    if (trouble === "lostAnswer")
      return apply().then(() => Promise.reject(new Error("connection reset")));
    return time
      .wait(between(1, 4 * SECOND))
      .then(apply)
      .then((result) => time.wait(between(1, 4 * SECOND), server).then(() => result));
  }

  // The worst moment for a pause is between making a decision and saving it.
  function pauseRateAt(name, args) {
    const isDecision = ({ key, note }) => note && /^(invoice|access):/.test(key);
    return writesIn(name, args).some(isDecision) ? world.mix.server.pauseBeforeSaving : undefined;
  }

  return {
    direct: () => shared,
    goDown: outage.begin,
    /** No server may be running. */
    lose() {
      shared = createEmpty();
    },
    connect: (server) =>
      wrapped(planted.store(shared, server), (name, operation) => (...args) => {
        const call = () => overNetwork(server, () => operation(...args));
        return server.boundary(call, pauseRateAt(name, args));
      }),
  };
}
