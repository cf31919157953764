import { ConfigScript, type Parser } from "./config-script.js";
import { readTextFile, type TextFile } from "./files.js";
import { lineEndOf } from "./insertion.js";
import type { Plan } from "./plan.js";
import type { Survey } from "./survey.js";

/** The tools whose configuration file has a list of plugins. */
const BUNDLERS: readonly { tool: string; module: string; key?: string }[] = [
  { tool: "vite", module: "pixie-ts/vite" },
  { tool: "vitest", module: "pixie-ts/vite" },
  { tool: "rollup", module: "pixie-ts/rollup" },
  { tool: "rolldown", module: "pixie-ts/rolldown" },
  { tool: "tsdown", module: "pixie-ts/rolldown" },
  { tool: "tsup", module: "pixie-ts/esbuild", key: "esbuildPlugins" },
  { tool: "webpack", module: "pixie-ts/webpack" },
  { tool: "rspack", module: "pixie-ts/rspack" },
];

const TURBOPACK = '{ rules: { "*.{ts,tsx,mts}": { condition: { not: "foreign" }, loaders: ["pixie-ts/loader"] } } }';
const PRELOAD = 'preload = ["pixie-ts/bun"]';

export function usesBun(survey: Survey): boolean {
  // A lockfile alone may mean that Bun only installs the packages.
  return survey.dependsOn("@types/bun", "bun-types") || survey.has("bunfig.toml");
}

/** Whether a bundler or Bun compiles the application, and not TypeScript or Node. */
export function isBundled(survey: Survey): boolean {
  const tools = ["next", "esbuild", ...BUNDLERS.map(({ tool }) => tool).filter((tool) => tool !== "vitest")];
  return usesBun(survey) || tools.some((tool) => survey.dependsOn(tool) || survey.configFilesOf(tool).length > 0);
}

/** Connects the transformer to each tool that the project uses, or says how. */
export class Toolchains {
  readonly #survey: Survey;
  readonly #plan: Plan;
  readonly #parser: () => Parser;

  constructor(survey: Survey, plan: Plan, parser: () => Parser) {
    this.#survey = survey;
    this.#plan = plan;
    this.#parser = parser;
  }

  connect(): void {
    for (const bundler of BUNDLERS) this.#bundler(bundler);
    this.#next();
    if (usesBun(this.#survey)) this.#bun();
    this.#jest();
    this.#scripts();
    this.#eslint();
  }

  /** A tool's configuration files that do not name `module` yet. */
  #filesWithout(tool: string, module: string): TextFile[] {
    const files = this.#survey.configFilesOf(tool).map((name) => readTextFile(this.#survey.path(name)));
    return files.filter(({ text }) => !text.includes(module));
  }

  #isUnconfigured(tool: string): boolean {
    return this.#survey.dependsOn(tool) && !this.#survey.configFilesOf(tool).length;
  }

  #bundler({ tool, module, key = "plugins" }: (typeof BUNDLERS)[number]): void {
    const ask = (place: string): void =>
      this.#plan.ask(`Add the plugin to ${place}:`, `import pixie from "${module}";`, `${key}: [pixie()]`);
    // Vitest reads Vite's file if it has none of its own, and may merge it into its own.
    const hasViteFile = this.#survey.configFilesOf("vite").length > 0;
    const isServedByVite = (text?: string): boolean =>
      tool === "vitest" && hasViteFile && (text === undefined || text.includes("vite.config"));

    if (this.#isUnconfigured(tool) && !isServedByVite()) ask(`the configuration of ${tool}`);
    for (const file of this.#filesWithout(tool, module)) {
      if (isServedByVite(file.text) || file.text.includes("pixie-ts/loader")) continue;
      const text = file.path.endsWith(".json") ? undefined : this.#script(file).withPlugin(key, module);
      if (text) this.#plan.edit(file, text, module);
      else ask(this.#plan.nameOf(file.path));
    }
  }

  #next(): void {
    const ask = (place: string): void => this.#plan.ask(`Add the loader to ${place}:`, `turbopack: ${TURBOPACK}`);
    if (this.#isUnconfigured("next")) ask("a next.config.ts");
    for (const file of this.#filesWithout("next", "pixie-ts/")) {
      // A "turbopack" property makes Next.js pass over a "webpack" function without a word.
      const usesWebpack = /\bwebpack\b/.test(file.text) || this.#survey.scriptsWith(/--webpack\b/).length > 0;
      const text = usesWebpack ? undefined : this.#script(file).withProperty("turbopack", TURBOPACK);
      const name = this.#plan.nameOf(file.path);
      if (text) this.#plan.edit(file, text, "pixie-ts/loader");
      else ask(name);
      if (usesWebpack)
        this.#plan.ask(
          `If Next.js builds with webpack, add this to the "webpack" function of ${name} instead:`,
          'config.module.rules.push({ test: /\\.tsx?$/, exclude: /node_modules/, enforce: "pre", loader: "pixie-ts/loader" });',
        );
    }
  }

  #bun(): void {
    const path = this.#survey.path("bunfig.toml");
    const lines = [PRELOAD, "", "[test]", PRELOAD];
    if (!this.#survey.has("bunfig.toml")) return this.#plan.create(path, `${lines.join("\n")}\n`);
    const file = readTextFile(path);
    if (file.text.includes("pixie-ts/bun")) return;
    if (/\b(preload|test)\b/.test(file.text))
      return this.#plan.ask('Add "pixie-ts/bun" to "preload" in bunfig.toml, at the top and under [test]:', ...lines);
    const end = lineEndOf(file.text);
    this.#plan.edit(file, [PRELOAD, file.text, "[test]", PRELOAD, ""].join(end), "pixie-ts/bun");
  }

  #jest(): void {
    const survey = this.#survey;
    const isInManifest = JSON.stringify(survey.manifest).includes("pixie-ts/jest");
    const isMissing = this.#isUnconfigured("jest") ? !isInManifest : this.#filesWithout("jest", "pixie-ts/").length > 0;
    if (isMissing)
      this.#plan.ask(
        "Let Jest compile TypeScript with this, in place of ts-jest or Babel:",
        'transform: { "\\\\.tsx?$": "pixie-ts/jest" }',
      );
  }

  /** A script is the user's to change, since its flags may not carry over. */
  #scripts(): void {
    const survey = this.#survey;
    const replace = (command: RegExp, old: string, replacement: string): void => {
      for (const name of survey.scriptsWith(command))
        this.#plan.ask(`In the script ${JSON.stringify(name)}, replace ${old} with:`, replacement);
    };
    const emits = survey.configs.some(({ options, rootNames }) => {
      return rootNames.length > 0 && !options.noEmit && !options.emitDeclarationOnly;
    });
    const register = "node --import pixie-ts/register";
    if (emits) replace(/(^|\s)tsc(?![^&|;]*--(noEmit|emitDeclarationOnly))(\s|$)/, "tsc", "pixie build");
    replace(/(^|\s)tsx(\s|$)/, "tsx", register);
    replace(/(^|\s)ts-node(\s|$)/, "ts-node", register);
    replace(/^(?!.*pixie-ts\/register).*(^|\s)node\s[^&|;]*\.[cm]?ts(\s|$)/, "node", register);
    if (survey.scriptsWith(/(^|\s)(babel|swc)\s/).length || survey.has("deno.json") || survey.has("deno.jsonc"))
      this.#plan.notes.push('Babel, SWC and Deno cannot run the transformer. Give them the output of "pixie build".');
    if (survey.dependsOn("esbuild"))
      this.#plan.notes.push('Where esbuild builds the application, list the plugin of "pixie-ts/esbuild" first.');
  }

  #eslint(): void {
    for (const { path } of this.#filesWithout("eslint", "pixie-ts/eslint"))
      this.#plan.ask(
        `To see the transformer's errors in your editor, add to the list in ${this.#plan.nameOf(path)}:`,
        'import pixie from "pixie-ts/eslint";',
        "pixie.configs.recommended,",
      );
  }

  #script(file: TextFile): ConfigScript {
    return new ConfigScript(file, this.#parser());
  }
}
