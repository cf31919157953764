#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import type { BuildOptions } from "./commands/build/index.js";
import type { Request } from "./inspection.js";
import { endOnSignalsAsInit } from "./signals.js";
import { exit, ignoreClosedPipes } from "./terminal.js";

const BAD_USAGE = 2;

const { version } = createRequire(import.meta.url)("pixie-ts/package.json") as { version: string };

const program = new Command("pixie")
  .description("Build, run and inspect a pixie-ts application.")
  .version(version)
  .showHelpAfterError("(add --help for usage)")
  .configureOutput({ getOutHasColors: () => false, getErrHasColors: () => false })
  .exitOverride();

/** An unset shell variable must not turn into "everything" or "this folder". */
function notEmpty(value: string): string {
  if (!value) throw new InvalidArgumentError("It is empty.");
  return value;
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, notEmpty(value)];
}

/** A command that reads a configuration. Each is imported when it is used, so that none pays for the others. */
function configured<Options>(
  name: string,
  description: string,
  load: () => Promise<(request: Request & Options) => Promise<number>>,
): Command {
  return program
    .command(name)
    .description(description)
    .argument("[sources...]", ".properties, .env, .json and .yaml files, and folders of keys; later ones win", collect)
    .option("--classes <module>", "a module that exports the classes for new://Name (repeatable)", collect)
    .option("--env-prefix <prefix>", "read the environment variables that start with this", notEmpty)
    .option("--options <module>", "a module whose default export is the options of loadSystem", notEmpty)
    .option("--placeholders", "fill in ${NAME} and ${NAME:-default}")
    .option("--no-placeholders", "keep ${NAME} as text, with no warning")
    .option("--strict", "fail on warnings")
    .action(async (sources: string[], options: Omit<Request, "sources">, command: Command) => {
      if (!sources.length && !options.envPrefix && !options.options)
        command.error("error: name a source, or give --env-prefix");
      endOnSignalsAsInit();
      // The user's modules may have left timers or sockets open.
      await exit(await (await load())({ ...options, sources } as Request & Options));
    });
}

program
  .command("init")
  .description("set up the project in this folder for the transformer")
  .action(async () => {
    process.exitCode = (await import("./commands/init/index.js")).init();
  });

program
  .command("build")
  .description("compile with the project's TypeScript and the transformer")
  .option("-p, --project <tsconfig>", "the tsconfig file, or its folder", notEmpty)
  .option("-w, --watch", "build again on every change")
  .action(async (options: BuildOptions) => {
    process.exitCode = await (await import("./commands/build/index.js")).build(options);
  });

configured(
  "run",
  "load a configuration, and stay up while it has work",
  async () => (await import("./commands/run/index.js")).run,
);
configured(
  "check",
  "report every problem, and construct nothing",
  async () => (await import("./commands/check.js")).check,
).option("--json", "print JSON");
configured(
  "describe",
  "list every property, its value and where that came from",
  async () => (await import("./commands/describe.js")).describe,
).option("--json", "print JSON");
configured(
  "schema",
  "print a JSON Schema of the keys, for editors to complete and check JSON and YAML sources",
  async () => (await import("./commands/schema/index.js")).schema,
);
configured(
  "graph",
  "show who gets whom, and who observes what",
  async () => (await import("./commands/graph/index.js")).graph,
).addOption(
  new Option("--format <format>", "how to draw it").choices(["tree", "mermaid", "dot", "json"]).default("tree"),
);
configured(
  "wire",
  "write the plan as TypeScript that needs no System and no transformer",
  async () => (await import("./commands/wire/index.js")).wire,
)
  .requiredOption("-o, --output <file>", "the .ts file to write", notEmpty)
  .option("--check", "write nothing, and fail if the file is out of date")
  .option("--async", "make wire() asynchronous even if no producer is");

ignoreClosedPipes();
program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode && BAD_USAGE;
});
