import { plugins } from "./factory.js";
import type { NamedPlugin, PluginOptions } from "./options.js";

/** The plugin for Vite and Vitest. */
export default function pixie(options?: PluginOptions): NamedPlugin {
  return plugins.vite(options);
}
