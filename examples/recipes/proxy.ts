import { EnvHttpProxyAgent, fetch } from "undici";
import { type ClientOptions, createClient } from "unibee-kit";

/** A client that follows HTTP_PROXY, HTTPS_PROXY and NO_PROXY. */
export function createProxiedClient(options: ClientOptions) {
  const dispatcher = new EnvHttpProxyAgent();
  const proxied = (url: string, init: object) => fetch(url, { ...init, dispatcher });
  return createClient({ ...options, fetch: proxied as unknown as typeof globalThis.fetch });
}
