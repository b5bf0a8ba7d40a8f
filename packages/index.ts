// What `unibee-kit` exports. The dashboard loads its pages only when one is asked for.
export * from "@unibee-kit/core";
export * from "@unibee-kit/dashboard";
export * from "./create-unibee.ts";
