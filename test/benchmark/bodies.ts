import { readFileSync } from "node:fs";

export const KEY = "ub_test_exampleexampleexampleexample0000";

const sample = readFileSync(
  new URL("../fixtures/deliveries/payment.created.json", import.meta.url),
  "utf8",
);
const { eventId: sampleId } = JSON.parse(sample);
let made = 0;

/** As long as UniBee's own. */
export const newEventId = () => `ev20260615${(made++).toString(36).padStart(15, "0")}`;

/** The 9.6 KB sample under a new event id, padded with copies of itself to `times` the size. */
export function newBody(times = 1) {
  const copies = times > 1 ? `"copies":[${Array(times - 1).fill(sample)}],` : "";
  return Buffer.from(`{${copies}${sample.replace(sampleId, newEventId()).slice(1)}`);
}
