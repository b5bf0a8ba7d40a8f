import { statSync } from "node:fs";
import { type Client, createClient } from "@unibee-kit/core";
import { checkApiKeys, checkKey } from "@unibee-kit/core/internal";
import { parse } from "dotenv";
import { usageError } from "../exit-codes.ts";
import { readTextFile } from "./text-file.ts";

export interface CommonOptions {
  json?: boolean;
  dotenv?: string;
  baseUrl?: string;
}

export interface Settings {
  apiKey: string;
  gatewayKey: string | undefined;
  baseUrl: string | undefined;
}

type Name = "UNIBEE_API_KEY" | "UNIBEE_GATEWAY_KEY" | "UNIBEE_BASE_URL";

/** A flag wins over the environment, and the environment over the file. */
export function readSettings(options: CommonOptions): Settings {
  const path = options.dotenv ?? ".env";
  // Python's virtual environments are often a folder called .env.
  const hasFile =
    options.dotenv !== undefined ||
    statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
  const text = hasFile ? readTextFile(path, { lenient: true }) : "";
  const setting = (name: Name): string | undefined =>
    process.env[name] || fromFile(name, text, path);

  const apiKey = setting("UNIBEE_API_KEY");
  if (!apiKey) {
    throw usageError(
      `UNIBEE_API_KEY is not set. Export it or put it in ${path}. With no account, any value such as ub_test_local will do, if your app has the same.`,
    );
  }
  const gatewayKey = setting("UNIBEE_GATEWAY_KEY");
  return {
    apiKey: checkApiKeys(apiKey, "UNIBEE_API_KEY")[0],
    gatewayKey: gatewayKey && checkKey("UNIBEE_GATEWAY_KEY", gatewayKey),
    baseUrl: options.baseUrl ?? setting("UNIBEE_BASE_URL"),
  };
}

function fromFile(name: Name, text: string, path: string): string | undefined {
  const value = parse(text)[name];
  // dotenv skips a line that it cannot read, and keeps a quote that has no partner.
  if (value !== undefined && !/[^ -~]|^["'`]|["'`;]$/.test(value)) return value || undefined;
  const mention = new RegExp(`^[^#=]*\\b${name}\\b`, "i");
  const line = text.split("\n").findLastIndex((candidate) => mention.test(candidate)) + 1;
  if (line === 0) return undefined;
  throw usageError(
    `Line ${line} of ${path} cannot be read. Write it as ${name}=value, in plain ASCII, with straight quotes or none.`,
  );
}

/** There is no default server, so that no command reaches production by accident. */
export function clientFor({ apiKey, baseUrl }: Settings): Client {
  if (baseUrl) return createClient({ apiKey, baseUrl });
  throw usageError(
    "Name the server with UNIBEE_BASE_URL or --base-url, such as https://api.unibee.dev.",
  );
}
