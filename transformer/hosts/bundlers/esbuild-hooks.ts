import { readFileSync } from "node:fs";
import { basename } from "node:path";
import type { OnLoadResult, PluginBuild } from "esbuild";
import type { UnpluginOptions } from "unplugin";
import { withInlineMap } from "../projects/source-maps.js";
import type { Transformation } from "./transformation.js";

function setup(transformation: Transformation, build: PluginBuild): void {
  const { workspace } = transformation;
  transformation.needsMaps = !!build.initialOptions.sourcemap;
  const reported = new Set<string>();
  // esbuild loads every file in every build, and learns what to watch only from those loads.
  let unwatched: string[] = [];
  workspace.onInput = (fileName) => unwatched.push(fileName);

  function load(path: string): OnLoadResult {
    const result = transformation.transform(path, readFileSync(path, "utf8"));
    if (result?.errors.length) {
      // esbuild does not follow the imports of a file that failed, so it would never come to their errors.
      const errors = workspace.projectOf(result.fileName).allErrors();
      const fresh = [...new Set([...result.errors, ...errors])].filter((text) => !reported.has(text));
      for (const text of fresh) reported.add(text);
      return fresh.length ? { errors: fresh.map((text) => ({ text })) } : {};
    }
    if (!result?.edited) return {};
    const { code, map } = result.edited;
    const contents = map ? withInlineMap(code, { ...map, sources: [encodeURIComponent(basename(path))] }) : code;
    return { contents, loader: path.endsWith(".tsx") ? "tsx" : "ts" };
  }

  build.onStart(() => {
    reported.clear();
    unwatched = workspace.inputs();
    workspace.refresh();
  });
  build.onLoad({ filter: /\.([cm]?ts|tsx)$/, namespace: "file" }, ({ path }) => {
    const result = load(path);
    return { ...result, watchFiles: unwatched.splice(0) };
  });
  build.onDispose(() => workspace.close());
}

/** One plugin may serve several builds at once, so each gets a transformation of its own. */
export function esbuildHooks(create: () => Transformation): Partial<UnpluginOptions> {
  return { esbuild: { setup: (build) => setup(create(), build) } };
}
