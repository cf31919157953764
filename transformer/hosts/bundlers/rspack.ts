import { plugins } from "./factory.js";
import type { WebpackPlugin, PluginOptions } from "./options.js";

/** The plugin for Rspack. */
export default function pixie(options?: PluginOptions): WebpackPlugin {
  return plugins.rspack(options);
}
