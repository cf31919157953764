import { plugins } from "./factory.js";
import type { NamedPlugin, PluginOptions } from "./options.js";

/** The plugin for Rolldown. */
export default function pixie(options?: PluginOptions): NamedPlugin {
  return plugins.rolldown(options);
}
