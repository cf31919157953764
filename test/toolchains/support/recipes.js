import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../support/scratch.js";
import { tool } from "./installs.js";
import { Project } from "./projects.js";

const PAGES = ["toolchains", "bundlers", "editor"];
const sections = PAGES.flatMap((page) => readFileSync(join(root, `docs/${page}.md`), "utf8").split(/^#+ /m));

/** The files that the manual gives under a heading. */
export function recipe(heading) {
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  return Object.fromEntries(
    [...section.matchAll(/^```\w+ title="(.+)"\n([^]*?)^```/gm)].map(([, name, text]) => [name, text]),
  );
}

/** The command that the manual's table gives in the row of a tool. */
export function commandFor(name) {
  return new RegExp(`^\\| ${name} \\| \`(.+?)\``, "m").exec(sections.join("\n"))[1];
}

const ROLLUP_PLUGINS = ["@rollup/plugin-node-resolve", "rollup-plugin-esbuild"];
const VITE_BUILD = ["build", "--ssr", "src/main.ts", "--outDir", "out", "--minify"];

/** Each bundler's heading in the manual, the packages that it imports, and how it writes `out/main.js`. */
export const BUNDLERS = {
  Vite: { command: ["vite/bin/vite.js", ...VITE_BUILD] },
  esbuild: { tools: ["esbuild"] },
  "Rollup 4": { heading: "Rollup", tools: ROLLUP_PLUGINS, command: ["rollup/dist/bin/rollup", "-c"] },
  "Rollup 5": { heading: "Rollup", tools: ROLLUP_PLUGINS, command: ["rollup-5/dist/bin/rollup", "-c"], node: 24 },
  "Rollup with @rollup/plugin-typescript": { command: ["rollup/dist/bin/rollup", "-c"], typescript: 6 },
  Rolldown: { command: ["rolldown/bin/cli.mjs", "-c"] },
  webpack: { tools: ["esbuild-loader"], command: ["webpack/bin/webpack.js", "--output-path", "out"] },
  Rspack: { command: ["@rspack/cli/bin/rspack.js", "build", "--output-path", "out"] },
};

/** A project that is set up for a bundler as the manual says, and the arguments that bundle it. */
export function bundled(name, files, options = {}) {
  const { heading = name, command, ...needs } = BUNDLERS[name];
  const project = new Project({ ...recipe(heading), ...files }, { ...options, ...needs });
  return { project, args: command ? [tool(command[0]), ...command.slice(1)] : ["build.js"] };
}
