import { messageOf, type Swap, type SwapResult } from "@unibee-kit/core/internal";
import { pack, toRecord } from "./replies.ts";
import { beginWrite } from "./resends.ts";
import { prepareScript, type RedisClient } from "./script-runner.ts";
import { SWAP_SCRIPT } from "./scripts.ts";

/** Lua cannot pass many more values to one command. */
const MAX_KEYS = 1000;

const isSharded = (error: unknown): boolean => /CROSSSLOT|same slot/i.test(messageOf(error));

export function redisSwap(
  client: RedisClient,
  prefix: string,
): (swaps: Swap[]) => Promise<SwapResult[]> {
  const script = prepareScript(client, SWAP_SCRIPT);
  let keysInACall = MAX_KEYS;

  async function together(swaps: Swap[]): Promise<SwapResult[]> {
    const keys = swaps.map(({ key }) => `${prefix}:${key}`);
    const write = beginWrite(client);
    const args = [write.token];
    // Reads need no arguments, and are the most common.
    if (swaps.some(({ note }) => note !== undefined)) {
      for (const { expected, note, retentionMs } of swaps)
        args.push(pack(expected), pack(note), String(retentionMs));
    }
    const reply = await script(keys, args);
    return swaps.map(({ note }, index) => {
      const state = reply[2 * index];
      if (state === "swapped") return { swapped: true };
      if (note !== undefined) write.confirmRefusal();
      return { swapped: false, record: toRecord(state, reply[2 * index + 1]) };
    });
  }

  async function inOneCall(swaps: Swap[]): Promise<SwapResult[]> {
    try {
      return await together(swaps);
    } catch (error) {
      if (swaps.length === 1 || !isSharded(error)) throw error;
      // A cluster runs no script on keys of several slots. Its error shows this even behind a proxy.
      keysInACall = 1;
      return swap(swaps);
    }
  }

  async function swap(swaps: Swap[]): Promise<SwapResult[]> {
    const parts: Promise<SwapResult[]>[] = [];
    for (let first = 0; first < swaps.length; first += keysInACall)
      parts.push(inOneCall(swaps.slice(first, first + keysInACall)));
    return (await Promise.all(parts)).flat();
  }

  return swap;
}
