import type { Properties, Setting } from "../config/settings.js";
import type { SystemOptions } from "../options.js";

/**
 * What to make a System from. `strict` goes with the settings and not with the options, since it is about these sources:
 * it must not close the System over a later load of the program's own.
 */
export function startOf(
  settings: readonly Setting[],
  { strict, ...options }: SystemOptions,
): { readonly properties: Properties; readonly options: SystemOptions } {
  return { properties: Object.assign([...settings], { isStrict: strict }) as never, options };
}
