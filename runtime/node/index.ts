import { fileURLToPath } from "node:url";
import { SystemBuilder as Builder } from "../builder.js";
import type { Setting } from "../config/settings.js";
import { Doubts } from "../doubts.js";
import { readLogger } from "../options.js";
import { ConstructionFailedError, invalidArgument } from "../errors.js";
import { System, type SystemBuilder } from "../system.js";
import { Configuration } from "./configuration.js";
import type { LoadOptions } from "./load-options.js";
import { startOf } from "./start.js";

export type { LoadOptions };

type Sources = string | URL | readonly (string | URL)[];

function pathOf(source: unknown): string {
  if (typeof source === "string" && source) return source;
  if (source instanceof URL && source.protocol === "file:") return fileURLToPath(source);
  throw invalidArgument("A source is neither a path nor a file: URL", "Name a file or a folder.");
}

/** Reads the sources, logs the warnings, and throws the issues. With `mayReplace`, a value may still turn out unneeded. */
async function read(sources: Sources, options: LoadOptions, mayReplace: boolean): Promise<readonly Setting[]> {
  const configuration = new Configuration(options);
  await configuration.read([sources].flat().map(pathOf), (url) => import(url.href));
  const { issues, warnings } = configuration;
  if (options.strict) configuration.beStrict();
  const settings = mayReplace ? configuration.postponeLacks() : configuration.settings;
  if (issues.length) {
    // The System is never asked, so that its own problems are added here.
    configuration.plan();
    if (options.strict) configuration.beStrict();
  }
  const doubts = new Doubts(readLogger(options));
  for (const { message } of warnings) doubts.log(message);
  if (issues.length) throw new ConstructionFailedError(issues);
  return settings;
}

/**
 * Builds a System from `.properties`, `.env`, `.json` and `.yaml` files, and folders with one file for each key.
 * A path after `optional:` may be missing. Later sources win, and the environment, if `envPrefix` is given, wins over all.
 */
export async function loadSystem(sources: Sources, options: LoadOptions = {}): Promise<System> {
  const start = startOf(await read(sources, options, false), options);
  return System.create(start.properties, start.options);
}

/** Reads as `loadSystem` does, and resolves to a builder, with which a test or a host can `replace` and `add`. */
export async function loadBuilder(sources: Sources, options: LoadOptions = {}): Promise<SystemBuilder> {
  const start = startOf(await read(sources, options, true), options);
  return new Builder(System, start.options, options.strict).properties(start.properties);
}
