import { once } from "node:events";
import { request } from "node:http";
import { json } from "node:stream/consumers";

/** On a fresh connection and with no timeout, so that only injected faults can fail it. */
export async function post(url, body = {}) {
  const outgoing = request(url, { method: "POST", agent: false }).end(JSON.stringify(body));
  const [response] = await once(outgoing, "response");
  return json(response);
}
