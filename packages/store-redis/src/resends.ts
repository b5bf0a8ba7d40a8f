// After a reconnect, ioredis sends again every command that it has no answer to, though Redis may
// have run it. A write that is then told "no" would be made a second time by its caller.
import { randomBytes } from "node:crypto";
import type { RedisClient } from "./script-runner.ts";

const processToken = randomBytes(6).toString("base64url");
let calls = 0;

export interface Write {
  /** Is saved with the note, so that the same call finds its own write there. */
  token: string;
  /**
   * For a write that Redis has refused. It throws if the call may have been sent twice, because a
   * later write of another server would have replaced the token of the first.
   */
  confirmRefusal(): void;
}

export function beginWrite(client: RedisClient): Write {
  const ioredis = client as { status?: string; stream?: unknown };
  const connection = ioredis.status === "ready" ? ioredis.stream : undefined;
  return {
    token: processToken + (calls++).toString(36),
    confirmRefusal() {
      if (connection !== undefined && connection !== ioredis.stream)
        throw new Error("its connection was lost during a write, which may have been saved");
    },
  };
}
