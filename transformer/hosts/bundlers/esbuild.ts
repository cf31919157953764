import { plugins } from "./factory.js";
import type { EsbuildPlugin, PluginOptions } from "./options.js";

/** The plugin for esbuild. */
export default function pixie(options?: PluginOptions): EsbuildPlugin {
  return plugins.esbuild(options);
}
