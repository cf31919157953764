import { normalize, posix } from "node:path";
import remapping, { type EncodedSourceMap } from "@jridgewell/remapping";
import { memoize } from "../compiler/compiler.js";
import { Transformation, fileOf, type Edited } from "./bundlers/transformation.js";
import { checkedOptions } from "./option-check.js";
import { Freshness } from "./projects/freshness.js";
import { SetupError } from "./projects/installation.js";
import { withInlineMap } from "./projects/source-maps.js";
import { filesAbove } from "./projects/sources.js";
import { withoutFrames } from "./without-frames.js";

/** The little that we use of what webpack, Rspack, Turbopack and thread-loader give a loader. */
interface LoaderContext {
  readonly resourcePath: string;
  readonly resourceQuery?: string;
  readonly sourceMap?: boolean;
  readonly loaders?: readonly { readonly path?: string }[];
  getOptions(): object;
  addDependency(path: string): void;
  callback(error: Error | null, code?: string, map?: object): void;
}

/** A loader has no object of its own, so its state belongs to the process. */
const sessionFor = memoize((tsconfig: string | undefined) => {
  const transformation = new Transformation({ tsconfig });
  return { transformation, freshness: new Freshness(transformation.workspace) };
});

function loaderError(message: string): Error {
  return Object.assign(withoutFrames(message), { hideStack: true });
}

function runsWith({ loaders = [] }: LoaderContext, name: string): boolean {
  return loaders.some(({ path }) => path?.split(/[/\\]/).includes(name));
}

function passOn(context: LoaderContext, { code, map }: Edited, earlierMap: object | string | undefined): void {
  const whole = earlierMap ? { ...remapping([map, earlierMap] as EncodedSourceMap[], () => null) } : map!;
  // esbuild-loader drops the map that it is handed, but esbuild reads one in the text.
  if (context.sourceMap && runsWith(context, "esbuild-loader")) context.callback(null, withInlineMap(code, whole));
  else context.callback(null, code, whole);
}

/** The loader for Turbopack, and for webpack and Rspack under thread-loader. It must run before types are stripped. */
export default function pixie(this: object, code: string, map?: object): void {
  const context = this as LoaderContext;
  const id = context.resourcePath + (context.resourceQuery ?? "");
  const fileName = fileOf(id);
  if (fileName === undefined) return context.callback(null, code, map);

  const { transformation, freshness } = sessionFor(checkedOptions(context.getOptions()).tsconfig);
  const dependOn = (names: Iterable<string>): void => {
    for (const name of names) context.addDependency(normalize(name));
  };
  try {
    const goesToTypeScript = runsWith(context, "ts-loader");
    const { result, dependencies } = freshness.run(fileName, () =>
      transformation.transform(id, code, goesToTypeScript),
    );
    dependOn(dependencies);
    if (result?.errors.length) context.callback(loaderError(result.errors.join("\n")));
    else if (result?.edited) passOn(context, result.edited, map);
    else context.callback(null, code, map);
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    // The failure may be cached, and must go when the set-up is repaired.
    for (const name of ["tsconfig.json", "package.json"]) dependOn(filesAbove(posix.dirname(fileName), name));
    context.callback(loaderError(error.message));
  }
}
