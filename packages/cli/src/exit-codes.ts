import { UniBeeApiError, UniBeeKitError } from "@unibee-kit/core";

export const EXIT = { ok: 0, found: 1, usage: 2, unreachable: 3 } as const;

export function exitCodeFor(error: unknown): number {
  if (error instanceof UniBeeApiError) return EXIT.unreachable;
  return error instanceof UniBeeKitError ? EXIT.usage : EXIT.found;
}

export function usageError(message: string): UniBeeKitError {
  return new UniBeeKitError("invalid_input", message);
}
