// Runs a store's operations for the test that started it.
import { storeAt } from "./store-at.ts";

const store = storeAt(JSON.parse(process.argv[2]));
process.on("message", async ({ id, operation, args }) =>
  process.send({ id, result: await store[operation](...args).catch(String) }),
);
process.on("disconnect", () => process.exit()).send("ready");
