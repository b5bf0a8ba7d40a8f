import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const ADAPTER = { "unibee-kit/express": "webhookMiddleware" };
const BUNDLES = {
  "`webhookMiddleware` for Express": ADAPTER,
  "With `createWebhooks` and `memoryStore`": {
    ...ADAPTER,
    "unibee-kit": "createWebhooks",
    "unibee-kit/memory": "memoryStore",
  },
  "With `createUniBee` and `postgresStore`": {
    ...ADAPTER,
    "unibee-kit": "createUniBee",
    "unibee-kit/postgres": "postgresStore",
  },
};

export async function bundleSizes() {
  console.log("| Imports | Bytes |\n| --- | --- |");
  for (const [label, imports] of Object.entries(BUNDLES)) {
    const lines = Object.entries(imports).map(
      ([from, name]) => `export { ${name} } from "${from}";`,
    );
    const { outputFiles } = await build({
      stdin: {
        contents: lines.join("\n"),
        resolveDir: fileURLToPath(new URL("../../", import.meta.url)),
      },
      // Or the repository's own settings would lead it to the source instead of the build.
      tsconfigRaw: {},
      bundle: true,
      minify: true,
      platform: "node",
      format: "esm",
      write: false,
    });
    console.log(`| ${label} | ${outputFiles[0].contents.length.toLocaleString("en")} |`);
  }
}
