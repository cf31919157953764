import { createUnplugin } from "unplugin";
import { esbuildHooks } from "./esbuild-hooks.js";
import type { PluginOptions } from "./options.js";
import { rollupHooks } from "./rollup-hooks.js";
import { Transformation } from "./transformation.js";
import { viteHooks } from "./vite-hooks.js";
import { webpackHooks } from "./webpack-hooks.js";

function check(options: PluginOptions): void {
  const unknown = Object.keys(options).find((name) => name !== "tsconfig");
  if (unknown !== undefined) throw new TypeError(`pixie-ts has no option "${unknown}". Its only one is "tsconfig".`);
  if (options.tsconfig !== undefined && typeof options.tsconfig !== "string")
    throw new TypeError('The "tsconfig" option of pixie-ts must be a path.');
}

export const plugins = createUnplugin<PluginOptions | undefined, false>((options = {}, { framework }) => {
  check(options);
  const create = (): Transformation => new Transformation({ tsconfig: options.tsconfig });
  const plugin = { name: "pixie-ts", enforce: "pre" } as const;
  if (framework === "vite") return { ...plugin, vite: viteHooks(create(), options) };
  if (framework === "rollup" || framework === "rolldown")
    return { ...plugin, [framework]: rollupHooks(create(), options) };
  return { ...plugin, ...(framework === "esbuild" ? esbuildHooks(create) : webpackHooks(create())) };
});
