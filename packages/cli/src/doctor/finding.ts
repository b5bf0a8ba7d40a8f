export interface Finding {
  /** Stable, for scripts. */
  check: string;
  level: "ok" | "warn" | "fail" | "skip";
  message: string;
  fix?: string;
}

type WithFix = (check: string, message: string, fix: string) => Finding;

export const passed = (check: string, message: string): Finding => ({
  check,
  level: "ok",
  message,
});
export const warning: WithFix = (check, message, fix) => ({ check, level: "warn", message, fix });
export const failure: WithFix = (check, message, fix) => ({ check, level: "fail", message, fix });
export const skipped: WithFix = (check, message, fix) => ({ check, level: "skip", message, fix });
