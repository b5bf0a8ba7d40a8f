// How every package is built. Plain JavaScript, so that Node 20 loads it without a TypeScript loader.
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const here = (file) => fileURLToPath(new URL(file, import.meta.url));

const alias = {
  bytes: here("bytes.cjs"),
  "http-errors": here("http-errors.cjs"),
  "iconv-lite": here("iconv-lite.cjs"),
  unpipe: here("unpipe.cjs"),
  async_hooks: here("async-hooks.js"),
};

/** Ships the licence of each library whose code is in the build. */
const licences = (format) => ({
  name: "licences",
  generateBundle(_options, bundle) {
    const ids = Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? []);
    const folders = new Set(ids.flatMap((id) => /^[^\0]*node_modules\/[^/]+/.exec(id) ?? []));
    const texts = [...folders].sort().map((folder) => {
      const name = folder.split("/").at(-1);
      const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
      return `${name}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
    });
    if (texts.length > 0)
      this.emitFile({
        type: "asset",
        fileName: `licences-${format}.txt`,
        source: texts.join("\n\n"),
      });
  },
});

function build(format, alwaysBundle, options) {
  const deps = { alwaysBundle, onlyBundle: false };
  const plugins = [licences(format)];
  return {
    format,
    alias,
    deps,
    plugins,
    dts: true,
    fixedExtension: false,
    logLevel: "warn",
    ...options,
  };
}

export const esm = (options) => build("esm", ["raw-body"], options);

// Jest cannot load a library that is ESM only.
const ESM_ONLY = ["jose", "p-limit", "yocto-queue"];

export const commonJs = (options) =>
  build("cjs", ["raw-body", ...ESM_ONLY], { checks: { legacyCjs: false }, ...options });
