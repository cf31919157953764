#!/usr/bin/env node
import { Command, CommanderError } from "commander";

const program = new Command("pixie").exitOverride();

program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode && 2;
});
