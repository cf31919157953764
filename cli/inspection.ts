import type { SystemOptions } from "../runtime/options.js";
import { Configuration } from "../runtime/node/configuration.js";
import type { Entry } from "../runtime/node/entries.js";
import type { Plan } from "../runtime/plan/steps.js";
import { Problems, type Problem } from "./problems.js";
import { withStdoutReserved } from "./terminal.js";
import { importUserModule, readClassModules } from "./user-modules.js";

/** What every command that reads a configuration is told. */
export interface Request {
  readonly sources: readonly string[];
  readonly classes?: readonly string[];
  readonly envPrefix?: string;
}

/** A configuration, read and planned. No component has been constructed. */
export interface Inspection {
  readonly options: SystemOptions;
  readonly settings: readonly Entry[];
  readonly plan: Plan;
  /** In the order of the sources and their lines. */
  readonly problems: readonly Problem[];
  readonly hasErrors: boolean;
  /** Describes what goes wrong later. */
  readonly later: Problems;
}

export async function inspect({ sources, classes = [], envPrefix }: Request): Promise<Inspection> {
  const moduleIssues: unknown[] = [];
  const options = await readClassModules(classes, moduleIssues);
  const configuration = new Configuration({ ...options, envPrefix });
  // Without its classes, every declaration would be reported too.
  if (moduleIssues.length) configuration.issues.push(...moduleIssues);
  else await configuration.read(sources, importUserModule);
  const plan = configuration.plan();
  const { settings, issues, warnings } = configuration;
  const later = new Problems(configuration, plan, sources);
  return { options, settings, plan, problems: later.list(issues, warnings), hasErrors: issues.length > 0, later };
}

/** For the commands whose output another program may read. */
export function inspectQuietly(request: Request): Promise<Inspection> {
  return withStdoutReserved(() => inspect(request));
}
