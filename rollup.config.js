import { existsSync, rmSync } from "node:fs";
import { dts } from "rollup-plugin-dts";

/** Each entry point of the package, and the module that `tsc` has put in `build/` for it. */
const entries = {
  index: "runtime/index",
  node: "runtime/node/index",
  transformer: "transformer/hosts/tsconfig-plugin",
  cli: "cli/main",
};

const inputs = (extension) =>
  Object.fromEntries(
    Object.entries(entries)
      .filter(([, path]) => existsSync(`build/${path}.js`))
      .map(([name, path]) => [name, `build/${path}${extension}`]),
  );
const external = (id) => !id.startsWith(".") && !id.startsWith("build/") && !/^(\/|[a-z]:)/i.test(id);
const files = (extension) => ({
  dir: "dist",
  entryFileNames: `[name]${extension}`,
  chunkFileNames: `chunks/[name]${extension}`,
});

// `System` is disposable, whichever `lib` the user's project has.
const banner = '/// <reference lib="esnext.disposable" />';

rmSync("dist", { recursive: true, force: true });

export default [
  {
    input: inputs(".js"),
    external,
    output: [
      { ...files(".js"), format: "es" },
      { ...files(".cjs"), format: "cjs", exports: "named" },
    ],
  },
  {
    input: inputs(".d.ts"),
    external,
    plugins: [dts()],
    output: [
      { ...files(".d.ts"), banner },
      { ...files(".d.cts"), banner },
    ],
  },
];
