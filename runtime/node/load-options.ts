import { invalidArgument } from "../errors.js";
import type { SystemOptions } from "../options.js";

export interface LoadOptions extends SystemOptions {
  /** Reads the environment variables that start with this, after the sources. It also filters `.env` files. */
  readonly envPrefix?: string;
  /** Fills in `${NAME}` and `${NAME:-default}`. Without it they are text, with a warning unless it is `false`. */
  readonly placeholders?: boolean;
}

export function checkLoadOptions({ envPrefix, placeholders }: LoadOptions): void {
  if (envPrefix !== undefined && (typeof envPrefix !== "string" || !envPrefix)) {
    const remedy = 'Give one such as "APP_". Without it, PATH and HOME would be properties.';
    throw invalidArgument("envPrefix is not a prefix", remedy);
  }
  if (placeholders !== undefined && typeof placeholders !== "boolean") {
    throw invalidArgument('The option "placeholders" is not a boolean', "Give true or false.");
  }
}
