#!/usr/bin/env node
import { CommanderError } from "commander";
import { EXIT, exitCodeFor } from "./exit-codes.ts";
import { printError } from "./output.ts";
import { createProgram } from "./program.ts";

// A reader such as `head` has seen enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

createProgram()
  .parseAsync()
  .catch((error) => {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.usage;
    } else {
      printError(error);
      process.exitCode = exitCodeFor(error);
    }
  });
