import { createSimulator } from "unibee-kit/testing";
import { startChild } from "./children.ts";
import { sized } from "./size.ts";

const STRANDED = sized(10_000, 100);
const HEAP_MB = 100;

/** The app runs in a process of its own, so that the simulator's records are not in its heap. */
export async function reconcilerPasses() {
  const unibee = await createSimulator({ realTime: true });
  const app = await startChild("reconciler-app.ts", unibee.clientOptions, [
    `--max-old-space-size=${HEAP_MB}`,
  ]);
  async function callsOf(work) {
    const before = unibee.calls.length;
    const result = await work();
    return { ...result, calls: unibee.calls.length - before };
  }
  const pass = () => callsOf(() => app.ask("run"));

  await pass();
  await unibee.renewal();
  const plain = unibee.calls.filter(({ path }) => /^payment\/(detail|external)/.test(path)).length;
  console.log(`A plain payment costs the gateway ${plain} calls.`);

  unibee.faults.dropEvent({ times: Infinity });
  const bills = await Promise.all(
    Array.from({ length: STRANDED }, () => unibee.renewal({ wait: false })),
  );
  const { collected, durationMs, peakHeap, calls } = await pass();
  const paid = bills.filter(({ paymentId }) => unibee.getPayment(paymentId).status === 20).length;
  console.log(
    `One pass collected ${collected} of ${STRANDED} stranded payments (${paid} paid) in ${(durationMs / 1000).toFixed(0)} s and ${calls} calls, under a ${HEAP_MB} MB heap limit. The heap peaked at ${(peakHeap / 2 ** 20).toFixed(0)} MB.`,
  );
  if (paid < STRANDED) process.exitCode = 1;

  while ((await pass()).synced > 0);
  console.log(
    `An idle pass, with a gateway and ${STRANDED} subscribers, costs ${(await pass()).calls} calls.`,
  );
  await Promise.all([app.stop(), unibee.close()]);
}
