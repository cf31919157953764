import { plugins } from "./factory.js";
import type { WebpackPlugin, PluginOptions } from "./options.js";

/** The plugin for webpack. */
export default function pixie(options?: PluginOptions): WebpackPlugin {
  return plugins.webpack(options);
}
