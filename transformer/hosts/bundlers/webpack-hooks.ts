import { normalize } from "node:path";
import type { UnpluginOptions } from "unplugin";
import { withInlineMap } from "../projects/source-maps.js";
import { TYPESCRIPT_ID, type Transformation, type Transformed } from "./transformation.js";

// The little that we use of the interface that webpack and Rspack share.

interface Hook<Argument> {
  tap(name: string, listener: (argument: Argument) => void): void;
  tapPromise(name: string, listener: (argument: Argument) => Promise<void>): void;
}

interface BundledModule {
  readonly type?: string;
  /** It is stored with the module in a persistent cache. */
  readonly buildInfo?: { pixie?: Pick<Transformed, "fileName" | "digest"> };
}

interface LoaderContext {
  readonly _module?: BundledModule;
  readonly sourceMap?: boolean;
  readonly loaders: readonly { readonly path: string }[];
  readonly loaderIndex: number;
}

interface Compilation {
  readonly modules: Iterable<BundledModule>;
  readonly fileDependencies: { addAll(fileNames: string[]): void };
  rebuildModule(module: BundledModule, done: (error?: Error | null) => void): void;
}

interface WebpackCompiler {
  readonly watchMode: boolean;
  readonly hooks: Record<"finishMake" | "afterCompile", Hook<Compilation>> &
    Record<"compile" | "done" | "failed" | "watchClose", Hook<unknown>>;
}

const NAME = "pixie-ts";

const ASSET_LOADERS = ["raw-loader", "file-loader", "url-loader"];

/** The paths, split at their slashes, of the loaders that get our result. They run from last to first. */
function laterLoaders(context: LoaderContext | undefined): string[][] {
  return context?.loaders.slice(0, context.loaderIndex).map(({ path }) => path.split(/[\\/]/)) ?? [];
}

function usesLoader(context: LoaderContext | undefined, name: string): boolean {
  return laterLoaders(context).some((segments) => segments.includes(name));
}

/** Whether a file becomes an asset as it stands. One that a loader compiles first, such as a worklet, is still code. */
function isAsset(context: LoaderContext | undefined): boolean {
  const next = laterLoaders(context).at(-1);
  return next ? ASSET_LOADERS.some((name) => next.includes(name)) : !!context?._module?.type?.startsWith("asset");
}

function tapCompiler(transformation: Transformation, compiler: WebpackCompiler): void {
  const { hooks } = compiler;
  const { workspace } = transformation;

  hooks.compile.tap(NAME, () => workspace.refresh());
  hooks.finishMake.tapPromise(NAME, async (compilation) => {
    const rebuild = (module: BundledModule): Promise<void> =>
      new Promise((resolve, reject) =>
        compilation.rebuildModule(module, (error) => (error ? reject(error) : resolve())),
      );
    // A rebuilt module may import one more, which comes from the cache as well.
    for (const seen = new Set<string>(); ;) {
      const stale = [...compilation.modules].filter(({ buildInfo: { pixie } = {} }) => {
        return pixie && !seen.has(pixie.fileName) && transformation.isStale(pixie.fileName, pixie.digest);
      });
      if (!stale.length) return;
      for (const module of stale) seen.add(module.buildInfo!.pixie!.fileName);
      await Promise.all(stale.map(rebuild));
    }
  });
  hooks.afterCompile.tap(NAME, ({ fileDependencies }) => {
    if (compiler.watchMode) fileDependencies.addAll(workspace.inputs().map((input) => normalize(input)));
  });
  for (const hook of [hooks.done, hooks.failed]) hook.tap(NAME, () => compiler.watchMode || workspace.close());
  hooks.watchClose.tap(NAME, () => workspace.close());
}

/** The hooks for webpack and Rspack. */
export function webpackHooks(transformation: Transformation): Partial<UnpluginOptions> {
  return {
    transform: {
      filter: { id: TYPESCRIPT_ID },
      handler(code, id) {
        const { loaderContext } = this.getNativeBuildContext!() as { loaderContext?: LoaderContext };
        if (isAsset(loaderContext)) return null;
        const result = transformation.transform(id, code, usesLoader(loaderContext, "ts-loader"));
        if (!result) return null;
        const buildInfo = loaderContext?._module?.buildInfo;
        if (buildInfo) buildInfo.pixie = { fileName: result.fileName, digest: result.digest };
        for (const message of result.errors) this.error(message);
        // esbuild-loader drops the map that it is handed, but esbuild reads one in the text.
        const { edited } = result;
        const dropsMap = loaderContext?.sourceMap && usesLoader(loaderContext, "esbuild-loader");
        return edited?.map && dropsMap ? withInlineMap(edited.code, edited.map) : edited;
      },
    },
    webpack: (compiler) => tapCompiler(transformation, compiler as WebpackCompiler),
    rspack: (compiler) => tapCompiler(transformation, compiler as WebpackCompiler),
  };
}
