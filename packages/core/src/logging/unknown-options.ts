import { nearestName } from "../input/nearest-name.ts";
import { createLog, type Log } from "./log.ts";

/** Each option's name, in a shape that the compiler keeps in step with the options' type. */
export type OptionNames<Options> = Record<keyof Options, true>;

/** A misspelt option would leave its default in force. It is no error, as it never was one. */
export function warnOfUnknownOptions(
  caller: string,
  options: object | undefined,
  names: Record<string, true>,
  log: Log = createLog(),
): void {
  for (const name of Object.keys(options ?? {})) {
    if (Object.hasOwn(names, name)) continue;
    const nearest = nearestName(name, Object.keys(names), 0.3);
    const hint = nearest
      ? `Did you mean ${nearest}?`
      : `It takes ${Object.keys(names).join(", ")}.`;
    log.warn(`${caller} has no option ${name}, so it is ignored. ${hint}`);
  }
}
