import type { PluginBuild } from "esbuild";
import { checkedOptions } from "../option-check.js";
import { enableCompileCache } from "../projects/compile-cache.js";
import { setUpEsbuild } from "./esbuild-hooks.js";
import type { EsbuildPlugin, PluginOptions } from "./options.js";
import { Transformation } from "./transformation.js";

/** The plugin for esbuild. */
export default function pixie(options?: PluginOptions): EsbuildPlugin {
  const { tsconfig } = checkedOptions(options);
  enableCompileCache();
  // One plugin may serve several builds at once, so each gets a transformation of its own.
  const setup = (build: object): void => setUpEsbuild(new Transformation({ tsconfig }), build as PluginBuild);
  return { name: "pixie-ts", setup };
}
