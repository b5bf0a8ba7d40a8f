import { defineConfig } from "tsdown";

// Builds the package in the working directory by itself; its script names the entry points.
export default defineConfig({
  cwd: process.cwd(),
  dts: true,
  fixedExtension: false,
  logLevel: "warn",
});
