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

const recorded = readFileSync(new URL("../fixtures/on-the-wire.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

/** The nth of the 30 recorded deliveries, under a new event id, with the headers that no contender sets. */
export function newRecorded(nth) {
  const { headers, body } = recorded[nth % recorded.length];
  const { authorization: _, "x-signature": __, "content-length": ___, ...others } = headers;
  return { headers: others, body: Buffer.from(body.replace(headers.eventid, newEventId())) };
}
