import { format } from "node:util";
import type { Logger } from "../../../runtime/events/delivery.js";
import { CloseFailedError, ConstructionFailedError } from "../../../runtime/errors.js";
import { System } from "../../../runtime/system.js";
import { inspect, type Request } from "../../inspection.js";
import type { Problem, Problems } from "../../problems.js";
import { printProblems } from "../../report.js";
import { firstSignal } from "./signals.js";
import { unlessStalled } from "../../stalling.js";
import { printLines } from "../../terminal.js";

function loggerFor({ redact }: Problems): Logger {
  const log = (...parts: unknown[]): void => printLines([redact(format("%s", ...parts))], process.stderr);
  return { warn: log, error: log };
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
  const { settings, options, problems, hasErrors, later } = await inspect(request);
  printProblems(problems, process.stderr);
  if (hasErrors) return 1;

  // A signal during the load waits for it, so that what has been opened is closed.
  const signal = firstSignal();
  // Whatever is unused has had its warning.
  const reported = settings.map((setting) => ({ ...setting, ifUnused: "ignore" }));
  try {
    const loading = System.create(reported as never, { ...options, logger: loggerFor(later) });
    const system = await unlessStalled(loading, "the load");
    await Promise.race([signal, idleness()]);
    await unlessStalled(system.closeAsync(), "closing");
    return Number(process.exitCode ?? 0);
  } catch (error) {
    printProblems(problemsIn(error, later), process.stderr);
    return 1;
  }
}
