// As an import, so that the ESM build needs no `require`.
export { AsyncResource } from "node:async_hooks";
