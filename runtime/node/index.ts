import { fileURLToPath } from "node:url";
import { Doubts } from "../doubts.js";
import { readLogger } from "../options.js";
import { ConstructionFailedError, invalidArgument } from "../errors.js";
import { System } from "../system.js";
import { Configuration } from "./configuration.js";
import type { LoadOptions } from "./load-options.js";
import { startOf } from "./start.js";

export type { LoadOptions };

function pathOf(source: unknown): string {
  if (typeof source === "string" && source) return source;
  if (source instanceof URL && source.protocol === "file:") return fileURLToPath(source);
  throw invalidArgument("A source is neither a path nor a file: URL", "Name a file or a folder.");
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
  const { issues, warnings, settings } = configuration;
  if (options.strict) configuration.beStrict();
  if (issues.length) {
    // The System is never asked, so that its own problems are added here.
    configuration.plan();
    if (options.strict) configuration.beStrict();
  }
  const doubts = new Doubts(readLogger(options));
  for (const { message } of warnings) doubts.log(message);
  if (issues.length) throw new ConstructionFailedError(issues);
  const start = startOf(settings, options);
  return System.create(start.properties, start.options);
}
