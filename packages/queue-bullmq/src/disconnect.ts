import { withDeadline } from "@unibee-kit/core/internal";
import type { Consumer, Producer } from "./backend.ts";

/** Closes gracefully. With the server down BullMQ would wait for ever, so then it cuts the line. */
export async function disconnect(
  client: Producer | Consumer,
  closing: Promise<void> = client.close(),
): Promise<void> {
  await withDeadline("queue", () => closing).catch(() => {
    const backend = client.getBackend();
    void backend.close(true).catch(() => {});
    void backend.disconnect().catch(() => {});
  });
}
