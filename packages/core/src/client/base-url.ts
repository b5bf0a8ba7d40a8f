import { configError } from "../input/validation.ts";

export const SANDBOX_HOST = "api-sandbox.unibee.top";

/** Gives the address that paths below `/merchant/` resolve against. */
export function merchantUrl(baseUrl = "https://api.unibee.dev"): URL {
  const url = URL.canParse(baseUrl) ? new URL(baseUrl) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw configError(`baseUrl must be an http(s) address, such as https://${SANDBOX_HOST}.`);
  }
  if (url.username || url.password || url.search || url.hash) {
    throw configError("baseUrl must have no user name, password, query or fragment.");
  }
  url.pathname = `${url.pathname.replace(/(\/merchant)?\/*$/, "")}/merchant/`;
  return url;
}
