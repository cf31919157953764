import { format } from "node:util";
import type { Setting } from "../../../runtime/config/settings.js";
import type { Logger } from "../../../runtime/errors.js";
import { CloseFailedError, ConstructionFailedError } from "../../../runtime/errors.js";
import { startOf } from "../../../runtime/node/start.js";
import { System } from "../../../runtime/system.js";
import { inspect, type Inspection, type Request } from "../../inspection.js";
import type { Problem, Problems } from "../../problems.js";
import { printProblems } from "../../report.js";
import { firstSignal } from "../../signals.js";
import { unlessStalled } from "../../stalling.js";
import { printLines } from "../../terminal.js";
import { StartWatch } from "./start-watch.js";

/** It hides secrets, leaves out the warnings that the check has printed, and hands the rest to the options' logger. */
function loggerFor({ later, configuration, options: { logger } }: Inspection, watch: StartWatch): Logger {
  const printed = new Set(configuration.warnings.map(({ message }) => message));
  const log = (level: keyof Logger, ...parts: unknown[]): void => {
    const text = later.redact(format("%s", ...parts));
    if (logger?.[level]) logger[level](text);
    else printLines([text], process.stderr);
  };
  return {
    warn: (message) => void (printed.has(message) || log("warn", message)),
    error(message, error) {
      watch.noteLogged(error);
      log("error", message, error);
    },
  };
}

function problemsIn(error: unknown, problems: Problems): Problem[] {
  if (error instanceof ConstructionFailedError) {
    // Only the first failure is known to be that component's.
    return error.issues.map((issue, index) => problems.describe(issue, error.culprits[index]));
  }
  return (error instanceof CloseFailedError ? error.errors : [error]).map((each) => problems.describe(each));
}

function idleness(): Promise<void> {
  return new Promise((resolve) => {
    // Node says "beforeExit" again only after more work, and a close that stalls is noticed by that.
    process.once("beforeExit", () => setImmediate(resolve));
  });
}

export async function run(request: Request): Promise<number> {
  const inspection = await inspect(request);
  const { settings, options, problems, hasErrors, later } = inspection;
  printProblems(problems, process.stderr);
  if (hasErrors) return 1;

  // A signal during the load waits for it, so that what has been opened is closed.
  const signal = firstSignal();
  // Whatever is unused has had its warning.
  const reported = settings.map((setting): Setting => ({ ...setting, ifUnused: "ignore" }));
  const start = startOf(reported, options);
  try {
    const watch = new StartWatch();
    const system = new System(undefined, { ...start.options, logger: loggerFor(inspection, watch) });
    system.addObserver(watch);
    await unlessStalled(system.loadAsync(start.properties), "the load");
    if (!watch.hasFailed) await Promise.race([signal, idleness()]);
    await unlessStalled(system.closeAsync(), "closing");
    return watch.hasFailed ? 1 : Number(process.exitCode ?? 0);
  } catch (error) {
    printProblems(problemsIn(error, later), process.stderr);
    return 1;
  }
}
