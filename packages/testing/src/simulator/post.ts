import { request as httpRequest } from "node:http";
import { request as httpsRequest } from "node:https";

export interface Reply {
  status: number | undefined;
  response: string;
  acknowledged: boolean;
}

/** Posts as UniBee does: with no timeout, and with no header that the caller did not give. */
export function post(
  url: string,
  headers: Record<string, string>,
  body: string,
  signal: AbortSignal,
): Promise<Reply> {
  return new Promise((resolve) => {
    const fail = (error: Error): void =>
      resolve({ status: undefined, response: error.message || error.name, acknowledged: false });
    const send = url.startsWith("https:") ? httpsRequest : httpRequest;
    // A fresh connection each time, so that a stale one never passes for a failed delivery.
    send(url, { method: "POST", headers, agent: false, signal }, (answer) => {
      answer.toArray().then((chunks) => {
        const response = Buffer.concat(chunks).toString();
        const acknowledged =
          answer.statusCode === 200 && response.replace(/^ +| +$/g, "") === "success";
        resolve({ status: answer.statusCode, response, acknowledged });
      }, fail);
    })
      .on("error", fail)
      .end(body);
  });
}
