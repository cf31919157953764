import { invalidArgument } from "../runtime/errors.js";
import { Configuration } from "../runtime/node/configuration.js";
import type { Entry } from "../runtime/node/entries.js";
import type { LoadOptions } from "../runtime/node/load-options.js";
import type { FiledPlan } from "../runtime/plan/planner.js";
import { guessesAbout } from "./guesses/index.js";
import { Problems, type Problem } from "./problems.js";
import { withStdoutReserved } from "./terminal.js";
import { importUserModule, readClassModule, readOptionsModule } from "./user-modules.js";

/** What every command that reads a configuration is told. */
export interface Request {
  readonly sources: readonly string[];
  readonly classes?: readonly string[];
  /** The module that exports the application's own options. The other flags go over those. */
  readonly options?: string;
  readonly envPrefix?: string;
  readonly placeholders?: boolean;
  readonly strict?: boolean;
  /** Under `strict`, a variable that fits no key is an error too. */
  readonly refusesForeign?: boolean;
}

/** A configuration, read and planned. No component has been constructed. */
export interface Inspection {
  readonly options: LoadOptions;
  readonly configuration: Configuration;
  readonly settings: readonly Entry[];
  readonly plan: FiledPlan;
  /** In the order of the sources and their lines. */
  readonly problems: readonly Problem[];
  readonly hasErrors: boolean;
  /** Describes what goes wrong later. */
  readonly later: Problems;
}

/** The options of the module, with the flags over them. What goes wrong is added to `issues`. */
async function readOptions(request: Request, issues: unknown[]): Promise<LoadOptions> {
  const note = (error: unknown): undefined => void issues.push(error);
  const own = request.options === undefined ? {} : ((await readOptionsModule(request.options).catch(note)) ?? {});
  const classes = own.classes ? [own.classes] : [];
  const converters = [...(own.converters ?? [])];
  for (const module of request.classes ?? []) {
    const exported = await readClassModule(module).catch(note);
    if (!exported) continue;
    classes.push(exported.classes);
    converters.push(...exported.converters);
  }
  const { envPrefix = own.envPrefix, placeholders = own.placeholders, strict = own.strict } = request;
  if (!request.sources.length && !envPrefix && !issues.length) {
    note(invalidArgument("there is nothing to read", "Name a source, or give an envPrefix."));
  }
  return { ...own, classes: request.classes ? classes : own.classes, converters, envPrefix, placeholders, strict };
}

export async function inspect(request: Request): Promise<Inspection> {
  const moduleIssues: unknown[] = [];
  const options = await readOptions(request, moduleIssues);
  const configuration = new Configuration(options);
  // Without its classes, every declaration would be reported too.
  if (moduleIssues.length) configuration.issues.push(...moduleIssues);
  else await configuration.read(request.sources, importUserModule);
  configuration.markSecrets();
  const plan = configuration.plan();
  for (const guess of guessesAbout(plan)) configuration.tolerate(guess);
  if (options.strict) configuration.beStrict(request.refusesForeign);
  const { settings, issues, warnings } = configuration;
  const later = new Problems(configuration, plan, request.sources);
  const problems = later.list(issues, warnings);
  return { options, configuration, settings, plan, problems, hasErrors: issues.length > 0, later };
}

/** For the commands whose output another program may read. */
export function inspectQuietly(request: Request): Promise<Inspection> {
  return withStdoutReserved(() => inspect(request));
}
