// The seams through which the kit gets its surroundings. With no fault planted, they change nothing.
import { GUARDS } from "./guards.ts";

const unchanged = (value) => value;

/** `parts` may be filled in later. */
export function plant(guard, parts) {
  let hits = 0;
  function hit() {
    hits++;
    return true;
  }
  const { store, gatewayOptions, record, request } = GUARDS[guard]?.plant({ hit, parts }) ?? {};

  return {
    /** How often the fault has changed something. */
    hits: () => hits,
    store: store ?? unchanged,
    gatewayOptions: gatewayOptions ?? unchanged,

    /** A body of UniBee's as the kit gets it. `source` is the call, or the event's `{ type }`. */
    shown(source, body) {
      if (!record) return body;
      const isRecord = (value) => value && typeof value === "object" && !Array.isArray(value);
      const rewrite = (_key, value) => (isRecord(value) ? record(value, source) : value);
      return JSON.parse(JSON.stringify(body), rewrite);
    },

    /** The body of a call as UniBee gets it. */
    sent(url, text) {
      if (!request || !text) return text;
      const path = new URL(url).pathname.replace("/merchant/", "");
      return JSON.stringify(request(path, JSON.parse(text)));
    },
  };
}
