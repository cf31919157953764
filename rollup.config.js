import { chmodSync, rmSync } from "node:fs";
import { dts } from "rollup-plugin-dts";
import { OLD_NODE } from "./build/transformer/hosts/projects/installation.js";

// Each entry point of the package, and the module that `tsc` has put in `build/` for it.

const libraries = {
  index: "runtime/index",
  markers: "runtime/markers",
  node: "runtime/node/index",
  register: "transformer/hosts/register",
};

/** Each of these has one export, named `pixie`, which is all that `require` gives. */
const plugins = {
  transformer: "transformer/hosts/tsconfig-plugin",
  loader: "transformer/hosts/loader",
  bun: "transformer/hosts/bun",
  jest: "transformer/hosts/jest/index",
  eslint: "transformer/hosts/eslint",
  ...Object.fromEntries(
    ["rollup", "vite", "esbuild", "webpack", "rspack", "rolldown"].map((name) => [
      name,
      `transformer/hosts/bundlers/${name}`,
    ]),
  ),
};

/** Only ever run as ES modules, and never imported by users. */
const programs = { cli: "cli/main", "register-hooks": "transformer/hosts/node/hooks" };

/** Bundled by itself, so that a wired app loads one small file. */
const wired = { wired: "runtime/wired/index" };

const inputs = (entries, extension) =>
  Object.fromEntries(Object.entries(entries).map(([name, path]) => [name, `build/${path}${extension}`]));
const external = (id) => !id.startsWith(".") && !id.startsWith("build/") && !/^(\/|[a-z]:)/i.test(id);
const files = (extension) => ({
  dir: "dist",
  entryFileNames: `[name]${extension}`,
  chunkFileNames: `chunks/[name]${extension}`,
  importAttributesKey: "with",
});

// `System` is disposable, whichever `lib` the user's project has.
const banner = '/// <reference lib="esnext.disposable" />';
const isPlugin = ({ isEntry, name }) => isEntry && name in plugins;

/** `default` is there too, for callers that were compiled from `import pixie from`, and for ts-patch. */
const callable = {
  name: "callable",
  renderChunk(code, chunk) {
    if (!isPlugin(chunk)) return null;
    if (chunk.fileName.endsWith(".cjs")) return `${code}\nmodule.exports.default = module.exports;`;
    if (chunk.fileName.endsWith(".d.cts")) return code.replace("export { pixie as default };", "export = pixie;");
    return null;
  },
};

/** unplugin is an ES module. Node's own error for it would blame this package's code. */
function explainOldNode({ imports }) {
  if (!imports.includes("unplugin")) return "";
  const explained = `new Error(${JSON.stringify(OLD_NODE)}, { cause })`;
  return `try { require("unplugin"); } catch (cause) { throw cause.code === "ERR_REQUIRE_ESM" ? ${explained} : cause; }`;
}

const executable = { name: "executable", writeBundle: () => chmodSync("dist/cli.js", 0o755) };

rmSync("dist", { recursive: true, force: true });

export default [
  {
    input: inputs({ ...libraries, ...plugins, ...programs }, ".js"),
    external,
    plugins: [executable],
    output: { ...files(".js"), format: "es" },
  },
  {
    input: inputs({ ...libraries, ...plugins }, ".js"),
    external,
    plugins: [callable],
    output: { ...files(".cjs"), format: "cjs", interop: "auto", intro: explainOldNode },
  },
  {
    input: inputs(wired, ".js"),
    output: [
      { ...files(".js"), format: "es" },
      { ...files(".cjs"), format: "cjs" },
    ],
  },
  {
    input: inputs({ ...libraries, ...plugins, ...wired }, ".d.ts"),
    external,
    plugins: [dts(), callable],
    output: [
      { ...files(".d.ts"), banner },
      { ...files(".d.cts"), banner },
    ],
  },
];
