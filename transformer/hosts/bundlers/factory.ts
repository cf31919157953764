import { createUnplugin, type UnpluginOptions } from "unplugin";
import type { PluginOptions } from "./options.js";
import { rollupHooks } from "./rollup-hooks.js";
import { TYPESCRIPT_ID, Transformation } from "./transformation.js";
import { viteHooks } from "./vite-hooks.js";
import { markModule, tapCompiler, type WebpackCompiler } from "./webpack-hooks.js";

/** For the bundlers in which an error does not end the build, so that each file reports its own. */
function loaderHooks(transformation: Transformation): Partial<UnpluginOptions> {
  const { workspace } = transformation;
  let unwatched: string[] = [];
  return {
    transform: {
      filter: { id: TYPESCRIPT_ID },
      handler(code, id) {
        const result = transformation.transform(id, code);
        if (!result) return null;
        const native = this.getNativeBuildContext!();
        if (native.framework === "webpack" || native.framework === "rspack") markModule(native.loaderContext, result);
        else for (const input of unwatched.splice(0)) this.addWatchFile(input);
        for (const message of result.errors) this.error(message);
        return result.edited;
      },
    },
    webpack: (compiler) => tapCompiler(transformation, compiler as WebpackCompiler),
    rspack: (compiler) => tapCompiler(transformation, compiler as WebpackCompiler),
    esbuild: {
      onLoadFilter: /\.([cm]?ts|tsx)$/,
      setup(build) {
        transformation.needsMaps = !!build.initialOptions.sourcemap;
        // esbuild loads every file in every build, and learns what to watch only from those loads.
        workspace.onInput = (fileName) => unwatched.push(fileName);
        build.onStart(() => {
          workspace.refresh();
          unwatched = workspace.inputs();
        });
        build.onDispose(() => workspace.close());
      },
    },
  };
}

function check(options: PluginOptions): void {
  const unknown = Object.keys(options).find((name) => name !== "tsconfig");
  if (unknown !== undefined) throw new TypeError(`pixie-ts has no option "${unknown}". Its only one is "tsconfig".`);
  if (options.tsconfig !== undefined && typeof options.tsconfig !== "string")
    throw new TypeError('The "tsconfig" option of pixie-ts must be a path.');
}

export const plugins = createUnplugin<PluginOptions | undefined, false>((options = {}, { framework }) => {
  check(options);
  const transformation = new Transformation({ tsconfig: options.tsconfig });
  const plugin = { name: "pixie-ts", enforce: "pre" } as const;
  if (framework === "vite") return { ...plugin, vite: viteHooks(transformation, options) };
  if (framework === "rollup" || framework === "rolldown")
    return { ...plugin, [framework]: rollupHooks(transformation, options) };
  return { ...plugin, ...loaderHooks(transformation) };
});
