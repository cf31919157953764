import type { PluginOptions } from "./bundlers/options.js";

/** For the hosts whose options come as plain data from a configuration file. */
export function checkedOptions(given: object | undefined): PluginOptions {
  const { tsconfig, ...others } = (given ?? {}) as Record<string, unknown>;
  for (const name of Object.keys(others))
    throw new TypeError(`pixie-ts has no option "${name}". Its only one is "tsconfig".`);
  if (tsconfig === undefined || typeof tsconfig === "string") return { tsconfig };
  throw new TypeError('The "tsconfig" option of pixie-ts must be a path.');
}
