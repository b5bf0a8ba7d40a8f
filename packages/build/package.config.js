import { commonJs, esm } from "./formats.js";

// Builds the package in the working directory by itself; its script names the entry points.
const cwd = process.cwd();
export default cwd.endsWith("cli") ? esm({ cwd }) : [esm({ cwd }), commonJs({ cwd })];
