import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

function onPath(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export const redisServerPath = onPath("redis-server");

export const chromiumPath =
  process.env.CHROMIUM_PATH ?? onPath("chromium", "chromium-browser", "google-chrome");
