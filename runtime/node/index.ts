import { fileURLToPath } from "node:url";
import { readLogger } from "../options.js";
import { ConstructionFailedError, invalidArgument } from "../errors.js";
import type { Logger } from "../events/delivery.js";
import { System } from "../system.js";
import { Configuration } from "./configuration.js";
import { escapeMessages, printable } from "./escaping.js";
import type { LoadOptions } from "./load-options.js";
import { StartWatch } from "./start-watch.js";

export type { LoadOptions };

function pathOf(source: unknown): string {
  if (typeof source === "string" && source) return source;
  if (source instanceof URL && source.protocol === "file:") return fileURLToPath(source);
  throw invalidArgument("A source is neither a path nor a file: URL", "Name a file or a folder.");
}

/** Loads what the sources say. Under `strict`, an observer of `PixieLoad` that fails closes the System again. */
async function start({ live, options }: Configuration): Promise<System> {
  const { warn, error } = readLogger(options);
  const logger: Logger = { warn: (message) => warn(printable(message)), error };
  const system = new System(undefined, { ...options, logger });
  const watch = new StartWatch(true);
  if (options.strict) system.addObserver(watch);
  await system.loadAsync(live as never);
  if (!watch.failures.length) return system;
  await system.closeAsync().catch((thrown: unknown) => error("Closing after a failed load failed", thrown));
  throw new ConstructionFailedError(watch.failures);
}

/**
 * Builds a System from `.properties`, `.env`, `.json` and `.yaml` files, and folders with one file for each key.
 * A path after `optional:` may be missing. Later sources win, and the environment, if `envPrefix` is given, wins over all.
 */
export async function loadSystem(
  sources: string | URL | readonly (string | URL)[],
  options: LoadOptions = {},
): Promise<System> {
  const configuration = new Configuration(options);
  await configuration.read([sources].flat().map(pathOf), (url) => import(url.href));
  const { issues, warnings } = configuration;
  if (options.strict) configuration.beStrict();
  // The System is never asked, so that its own problems are added here.
  if (issues.length) configuration.plan();
  for (const { message } of warnings) readLogger(options).warn(printable(message));
  if (issues.length) throw escapeMessages(new ConstructionFailedError(issues));
  return start(configuration).catch((error: unknown) => {
    throw escapeMessages(
      error,
      configuration.declarations.all.map(({ key }) => key),
    );
  });
}
