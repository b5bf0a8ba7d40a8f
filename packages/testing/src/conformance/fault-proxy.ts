import { once } from "node:events";
import * as http from "node:http";
import * as https from "node:https";
import type { AddressInfo } from "node:net";
import { configError } from "@unibee-kit/core/internal";

export interface FaultProxyOptions {
  /** The origin of your provider's fake or sandbox, such as `http://127.0.0.1:4010`. */
  target: string;
  /** Serves HTTPS, for an SDK that speaks nothing else. The SDK must trust this certificate. */
  tls?: { key: string | Buffer; cert: string | Buffer } | undefined;
  /** Whether a call changes something at the provider. Default: every method but GET and HEAD. */
  isWrite?(call: { method: string; path: string; body: string }): boolean;
}

export interface FaultProxy {
  /** Give your SDK this address in place of the provider's. */
  readonly url: string;
  readonly port: number;
  /** The next write reaches the provider, and the connection breaks before its answer. */
  loseNextAnswer(): void;
  /** The connection of the next call breaks, and the provider never gets that call. */
  failNextCall(): void;
  close(): Promise<void>;
}

/**
 * Starts a proxy on 127.0.0.1 that passes calls on to `target`, and breaks them on demand. Faults
 * add up, so asking for two breaks an SDK's own retry as well.
 *
 * @example
 * const { url, loseNextAnswer, failNextCall, close } = await createFaultProxy({ target });
 */
export async function createFaultProxy(options: FaultProxyOptions): Promise<FaultProxy> {
  const target = originOf(options?.target);
  const { tls, isWrite = ({ method }) => method !== "GET" && method !== "HEAD" } = options;
  let answersToLose = 0;
  let callsToFail = 0;

  async function relay(request: http.IncomingMessage, response: http.ServerResponse) {
    const body = Buffer.concat(await request.toArray());
    if (callsToFail > 0) {
      callsToFail--;
      response.destroy();
      return;
    }
    const { method = "GET", url: path = "/" } = request;
    const losesAnswer = answersToLose > 0 && isWrite({ method, path, body: body.toString() });
    if (losesAnswer) answersToLose--;

    const answer = await forward(target, request, body);
    const answerBody = Buffer.concat(await answer.toArray());
    if (losesAnswer) response.destroy();
    else response.writeHead(answer.statusCode ?? 502, answer.headers).end(answerBody);
  }

  const listener: http.RequestListener = (request, response) =>
    relay(request, response).catch(() => response.destroy());
  const server = tls ? https.createServer(tls, listener) : http.createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;

  return {
    url: `${tls ? "https" : "http"}://127.0.0.1:${port}`,
    port,
    loseNextAnswer() {
      answersToLose++;
    },
    failNextCall() {
      callsToFail++;
    },
    async close() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

function originOf(target: string): URL {
  const url = URL.canParse(target) ? new URL(target) : undefined;
  const isHttp = url?.protocol === "http:" || url?.protocol === "https:";
  if (url && isHttp && url.href === `${url.origin}/`) return url;
  throw configError(
    'target must be an http(s) origin with no path, such as "http://127.0.0.1:4010". Put any path after the address of the proxy.',
  );
}

/** The host is always the target's, whatever the request names. */
function forward(
  target: URL,
  { method, url: path, headers }: http.IncomingMessage,
  body: Buffer,
): Promise<http.IncomingMessage> {
  const { request } = target.protocol === "https:" ? https : http;
  const call = { method, path, headers: { ...headers, host: target.host }, agent: false };
  return new Promise((resolve, reject) => {
    request(target, call, resolve).on("error", reject).end(body);
  });
}
