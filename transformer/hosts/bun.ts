import { readFileSync } from "node:fs";
import { memoize } from "../compiler/compiler.js";
import { assetsOf, type BunReader } from "./bun-assets.js";
import type { PluginOptions } from "./bundlers/options.js";
import { Transformation, fileOf } from "./bundlers/transformation.js";
import { checkedOptions } from "./option-check.js";
import { Freshness } from "./projects/freshness.js";
import { withoutFrames } from "./without-frames.js";

/** Bun accepts this shape, so that our types need none of its own installed. */
interface BunPlugin {
  name: string;
  setup(build: object): void;
}

type Load = (file: { path: string }) => { contents: string; loader: "ts" | "tsx" } | undefined;

interface PluginBuilder {
  onLoad(constraints: { filter: RegExp; namespace: "file" }, load: Load): void;
}

interface BunGlobal extends BunReader {
  readonly version: string;
  readonly semver: { satisfies(version: string, range: string): boolean };
  plugin(plugin: BunPlugin): void;
}

const { Bun } = globalThis as { Bun?: BunGlobal };

const OWN_SCRIPT = /^(?!.*[/\\]node_modules[/\\]).*\.(m?js|jsx)$/;

/** The compiler is released this long after the last import, since the program may then run for days. */
const IDLE_MS = 5000;

function createPlugin(options: PluginOptions, onLoaded?: (dependencies: string[]) => void): BunPlugin {
  const transformation = new Transformation(options);
  const freshness = new Freshness(transformation.workspace);
  const idle = setTimeout(() => transformation.workspace.close(), IDLE_MS).unref();
  // An older Bun fails on a file that a plugin declines, unless it is bundling.
  const mayDecline = Bun?.semver.satisfies(Bun.version, ">=1.5");
  transformation.needsMaps = false;

  /** Whatever this plugin loads is code, so that an import of its text would silently get the module. */
  const checkAssets = (path: string, code: string): void => {
    const isLoadedHere = (asset: string): boolean =>
      !!fileOf(asset) && (!mayDecline || !!transformation.transform(asset, readFileSync(asset, "utf8"))?.edited);
    const asset = Bun && assetsOf(Bun, path, code).find(isLoadedHere);
    if (!asset) return;
    throw withoutFrames(
      `${path}: ${asset} is imported as text or as a file, but Bun can only run a file that pixie-ts edits. ` +
        "Read it with Bun.file(), or import a copy whose name ends in .txt.",
    );
  };

  const load: Load = ({ path }) => {
    const code = readFileSync(path, "utf8");
    checkAssets(path, code);
    const fileName = fileOf(path);
    const outcome = fileName ? freshness.run(fileName, () => transformation.transform(path, code)) : undefined;
    idle.refresh();
    onLoaded?.(outcome?.dependencies ?? []);
    const { errors = [], edited } = outcome?.result ?? {};
    if (errors.length) throw withoutFrames(errors.join("\n"));
    if (!edited && mayDecline) return undefined;
    return { contents: edited?.code ?? code, loader: path.endsWith(".tsx") ? "tsx" : "ts" };
  };
  const checkScript: Load = ({ path }) => void checkAssets(path, readFileSync(path, "utf8"));
  const setup = (build: PluginBuilder): void => {
    build.onLoad({ filter: /\.([cm]?ts|tsx)$/, namespace: "file" }, load);
    if (mayDecline) build.onLoad({ filter: OWN_SCRIPT, namespace: "file" }, checkScript);
  };
  return { name: "pixie-ts", setup: (build) => setup(build as PluginBuilder) };
}

/** Bun watches neither a file that a plugin loaded nor one that only has types, but it does watch a text import. */
const watchAsText = memoize((fileName: string) => {
  // One that has gone since needs no watching.
  import(`${fileName}?raw`, { with: { type: "text" } }).catch(() => {});
});

/** The plugin for `Bun.build`. */
export default function pixie(options?: PluginOptions): BunPlugin {
  return createPlugin(checkedOptions(options));
}

// `bun --preload pixie-ts/bun app.ts`

const REGISTERED = Symbol.for("pixie-ts.bun");

if (Bun && !(REGISTERED in globalThis)) {
  Object.defineProperty(globalThis, REGISTERED, { value: true });
  // `bun test` does not show whether it is watching.
  Bun.plugin(createPlugin({}, (dependencies) => dependencies.forEach((fileName) => watchAsText(fileName))));
}
