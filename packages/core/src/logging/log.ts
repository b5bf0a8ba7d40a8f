import { configError } from "../input/validation.ts";
import { describeError } from "./describe-error.ts";
import { printable } from "./redact.ts";

/** pino, bunyan, log4js and `console` fit as they are. So does winston, which gets the message first. */
export interface Logger {
  warn(fields: Record<string, unknown>, message: string): void;
  error(fields: Record<string, unknown>, message: string): void;
}

type Fields = Record<string, unknown>;

/** A logger that never throws and never writes a key. Errors go in the `err` field. */
export interface Log {
  warn(message: string, fields?: Fields): void;
  error(message: string, fields?: Fields): void;
  /** Writes at most one line a minute for each `kind`, and counts the lines that it held back. */
  throttled(level: keyof Logger, kind: string, message: string, fields?: Fields): void;
}

const THROTTLE_MS = 60_000;

const toConsole = (level: keyof Logger) => (fields: Fields, message: string) =>
  console[level]("unibee-kit: %s", message, ...(Object.keys(fields).length > 0 ? [fields] : []));

const consoleLogger: Logger = { warn: toConsole("warn"), error: toConsole("error") };

export function createLog(logger: Logger = consoleLogger): Log {
  if (typeof logger?.warn !== "function" || typeof logger.error !== "function") {
    throw configError("logger needs warn and error methods, as console, pino and winston have.");
  }
  const isWinston = "transports" in logger && "levels" in logger;
  const windows = new Map<string, { until: number; suppressed: number }>();

  function write(level: keyof Logger, message: string, fields: Fields = {}): void {
    try {
      const safe = Object.entries(fields).map(([name, value]) => {
        if (name === "err") return [name, describeError(value)];
        return [name, typeof value === "string" ? printable(value) : value];
      });
      const line = [Object.fromEntries(safe), printable(message)];
      const returned = Reflect.apply(logger[level], logger, isWinston ? line.reverse() : line);
      if (returned instanceof Promise) returned.catch(() => {});
    } catch {
      // A broken logger must not change what happens to a payment.
    }
  }

  return {
    warn: (message, fields) => write("warn", message, fields),
    error: (message, fields) => write("error", message, fields),
    throttled(level, kind, message, fields) {
      const window = windows.get(kind);
      if (window && Date.now() < window.until) {
        window.suppressed++;
        return;
      }
      windows.set(kind, { until: Date.now() + THROTTLE_MS, suppressed: 0 });
      write(
        level,
        message,
        window?.suppressed ? { ...fields, suppressed: window.suppressed } : fields,
      );
    },
  };
}

/** Calls a user's observer, whose failure is logged and changes nothing. */
export function observe<T>(
  log: Log,
  name: string,
  observer: (value: T) => unknown,
  value: T,
): void {
  const report = (err: unknown): void => log.throttled("error", name, `${name} threw.`, { err });
  try {
    const returned = observer(value);
    if (returned !== undefined) Promise.resolve(returned).catch(report);
  } catch (error) {
    report(error);
  }
}
