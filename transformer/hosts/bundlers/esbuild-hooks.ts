import { basename } from "node:path";
import type { Loader, OnLoadArgs, OnLoadResult, PluginBuild } from "esbuild";
import { readSource } from "../../compiler/encoding.js";
import { withInlineMap } from "../projects/source-maps.js";
import type { Transformation } from "./transformation.js";

/** The loader that esbuild would choose: by the import's `type`, or else by the longest extension that has one. */
function loaderOf({ path, suffix, with: attributes }: OnLoadArgs, loaders: Record<string, Loader> = {}): string {
  // esbuild has no such queries itself, so a later plugin serves them.
  if (/[?&](raw|url)($|[&=#])/.test(suffix)) return "file";
  const [extension] = Object.keys(loaders)
    .filter((candidate) => candidate && path.endsWith(candidate))
    .sort((a, b) => b.length - a.length);
  return attributes?.type ?? loaders[extension] ?? (path.endsWith(".tsx") ? "tsx" : "ts");
}

export function setUpEsbuild(transformation: Transformation, build: PluginBuild): void {
  const { workspace } = transformation;
  transformation.needsMaps = !!build.initialOptions.sourcemap;
  const reported = new Set<string>();
  // esbuild loads every file in every build, and learns what to watch only from those loads.
  let unwatched: string[] = [];
  workspace.onInput = (fileName) => unwatched.push(fileName);

  function load({ path, suffix }: OnLoadArgs, loader: "ts" | "tsx"): OnLoadResult {
    const text = readSource(path);
    const result = text === undefined ? undefined : transformation.transform(path + suffix.replace(/#.*/s, ""), text);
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
    return { contents, loader };
  }

  build.onStart(() => {
    reported.clear();
    unwatched = workspace.inputs();
    workspace.refresh();
  });
  build.onLoad({ filter: /\.([cm]?ts|tsx)$/, namespace: "file" }, (args) => {
    const loader = loaderOf(args, build.initialOptions.loader);
    // Any answer, even an empty one, would keep the file from the plugins after this one.
    if (loader !== "ts" && loader !== "tsx") return undefined;
    const result = load(args, loader);
    return { ...result, watchFiles: unwatched.splice(0) };
  });
  build.onDispose(() => workspace.close());
}
