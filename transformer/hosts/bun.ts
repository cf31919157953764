import { readFileSync } from "node:fs";
import { memoize } from "../compiler/compiler.js";
import type { PluginOptions } from "./bundlers/options.js";
import { Transformation, fileOf } from "./bundlers/transformation.js";
import { checkedOptions } from "./option-check.js";
import { Freshness } from "./projects/freshness.js";

/** Bun accepts this shape, so that our types need none of its own installed. */
interface BunPlugin {
  name: string;
  setup(build: object): void;
}

type Load = (file: { path: string }) => { contents: string; loader: "ts" | "tsx" } | undefined;

interface PluginBuilder {
  onLoad(constraints: { filter: RegExp; namespace: "file" }, load: Load): void;
}

interface BunGlobal {
  readonly version: string;
  readonly semver: { satisfies(version: string, range: string): boolean };
  plugin(plugin: BunPlugin): void;
}

const { Bun } = globalThis as { Bun?: BunGlobal };

/** The compiler is released this long after the last import, since the program may then run for days. */
const IDLE_MS = 5000;

function createPlugin(options: PluginOptions, onLoaded?: (dependencies: string[]) => void): BunPlugin {
  const transformation = new Transformation(options);
  const freshness = new Freshness(transformation.workspace);
  const idle = setTimeout(() => transformation.workspace.close(), IDLE_MS).unref();
  // An older Bun fails on a file that a plugin declines, unless it is bundling.
  const mayDecline = Bun?.semver.satisfies(Bun.version, ">=1.5");
  transformation.needsMaps = false;

  const load: Load = ({ path }) => {
    const code = readFileSync(path, "utf8");
    const fileName = fileOf(path);
    const outcome = fileName ? freshness.run(fileName, () => transformation.transform(path, code)) : undefined;
    idle.refresh();
    onLoaded?.(outcome?.dependencies ?? []);
    const { errors = [], edited } = outcome?.result ?? {};
    if (errors.length) throw Object.assign(new Error(errors.join("\n")), { stack: "" });
    if (!edited && mayDecline) return undefined;
    return { contents: edited?.code ?? code, loader: path.endsWith(".tsx") ? "tsx" : "ts" };
  };
  const constraints = { filter: /\.([cm]?ts|tsx)$/, namespace: "file" } as const;
  return { name: "pixie-ts", setup: (build) => (build as PluginBuilder).onLoad(constraints, load) };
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
