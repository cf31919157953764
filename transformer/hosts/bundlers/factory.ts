import { createUnplugin } from "unplugin";
import { checkedOptions } from "../option-check.js";
import type { PluginOptions } from "./options.js";
import { rollupHooks } from "./rollup-hooks.js";
import { Transformation } from "./transformation.js";
import { viteHooks } from "./vite-hooks.js";
import { webpackHooks } from "./webpack-hooks.js";

export const plugins = createUnplugin<PluginOptions | undefined, false>((given, { framework }) => {
  const options = checkedOptions(given);
  const transformation = new Transformation({ tsconfig: options.tsconfig });
  const plugin = { name: "pixie-ts", enforce: "pre" } as const;
  if (framework === "vite") return { ...plugin, vite: viteHooks(transformation, options) };
  if (framework === "rollup" || framework === "rolldown")
    return { ...plugin, [framework]: rollupHooks(transformation, options) };
  return { ...plugin, ...webpackHooks(transformation) };
});
