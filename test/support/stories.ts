import { readdirSync } from "node:fs";
import { fixtureLines } from "./basics.ts";

export const STORIES = readdirSync(new URL("../fixtures/stories", import.meta.url)).map((file) =>
  file.replace(".jsonl", ""),
);
export const storyOf = (name) => fixtureLines(`stories/${name}.jsonl`);
