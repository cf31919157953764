import { invalidArgument } from "../errors.js";
import type { SystemOptions } from "../options.js";

export interface LoadOptions extends SystemOptions {
  /** Reads the environment variables that start with this, after the sources. It also filters `.env` files. */
  readonly envPrefix?: string;
  /** Fills in `${NAME}` and `${NAME:-default}`. Without it they are text, with a warning unless it is `false`. */
  readonly placeholders?: boolean;
  /** Fails this load on a warning, and if an observer of `PixieLoad` fails. The System's later loads are not strict. */
  readonly strict?: boolean;
}

export function checkLoadOptions({ envPrefix, placeholders, strict }: LoadOptions): void {
  if (envPrefix !== undefined && (typeof envPrefix !== "string" || !envPrefix)) {
    const remedy = 'Give one such as "APP_". Without it, PATH and HOME would be properties.';
    throw invalidArgument("envPrefix is not a prefix", remedy);
  }
  for (const [name, value] of Object.entries({ placeholders, strict })) {
    if (value !== undefined && typeof value !== "boolean")
      throw invalidArgument(`The option "${name}" is not a boolean`, "Give true or false.");
  }
}
