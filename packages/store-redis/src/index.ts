export { type RedisStoreOptions, redisStore } from "./redis-store.ts";
export type { IoRedis, NodeRedis, RedisClient } from "./script-runner.ts";
