// Compiled with the samples: each Redis client that the manual names must fit `redisStore`.
import { Cluster, Redis } from "ioredis";
import { Redis as Redis5 } from "ioredis5";
import { createClient, createCluster } from "redis";
import { createClient as createClient5 } from "redis5";
import { redisStore } from "unibee-kit/redis";

const prefix = "billing";
redisStore({ prefix, client: new Redis() });
redisStore({ prefix, client: new Redis5() });
redisStore({ prefix, client: new Cluster([]) });
redisStore({ prefix, client: await createClient().connect() });
redisStore({ prefix, client: await createClient5().connect() });
redisStore({ prefix, client: createCluster({ rootNodes: [] }) });
