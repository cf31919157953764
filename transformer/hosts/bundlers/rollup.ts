import { plugins } from "./factory.js";
import type { NamedPlugin, PluginOptions } from "./options.js";

/** The plugin for Rollup. */
export default function pixie(options?: PluginOptions): NamedPlugin {
  return plugins.rollup(options);
}
