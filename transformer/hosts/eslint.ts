import { memoize } from "../compiler/compiler.js";
import type { Diagnostic } from "../analysis/result.js";
import type { PluginOptions } from "./bundlers/options.js";
import { fileOf } from "./bundlers/transformation.js";
import { readSource } from "../compiler/encoding.js";
import { Freshness } from "./projects/freshness.js";
import { SetupError } from "./projects/installation.js";
import { Workspace } from "./projects/workspace.js";

interface Position {
  readonly line: number;
  readonly column: number;
}

interface RuleContext {
  readonly filename: string;
  readonly options: readonly PluginOptions[];
  readonly sourceCode: { readonly text: string; getLocFromIndex(index: number): Position };
  report(problem: { loc: Position | { start: Position; end: Position }; messageId: string; data: object }): void;
}

/** ESLint accepts this shape, so that our types need none of its own installed. */
interface EslintPlugin {
  readonly meta: { name: string };
  readonly rules: { diagnostics: { meta: object; create(context: object): { Program(): void } } };
  readonly configs: {
    recommended: {
      name: string;
      files: string[];
      plugins: Record<string, EslintPlugin>;
      rules: Record<string, "error">;
    };
  };
}

/** The projects of one ESLint process, which in an editor lives for days. */
class Session {
  readonly #workspace: Workspace;
  readonly #freshness: Freshness;
  /** The file whose text in the workspace may be an editor's. */
  #lastFile?: string;

  constructor(tsconfig: string | undefined) {
    this.#workspace = new Workspace({ tsconfig });
    this.#freshness = new Freshness(this.#workspace);
  }

  diagnosticsOf(fileName: string, text: string): readonly Diagnostic[] {
    if (fileName !== this.#lastFile) this.#forgetUnsavedText();
    this.#lastFile = fileName;
    const analyze = (): readonly Diagnostic[] => {
      const { diagnostics, explanations } = this.#workspace.projectOf(fileName).analyze(fileName, text).analysis;
      return [...diagnostics, ...explanations];
    };
    return this.#freshness.run(fileName, analyze).result;
  }

  /** An editor does not say when it discards a text, so other files see only what is saved. */
  #forgetUnsavedText(): void {
    const fileName = this.#lastFile;
    this.#lastFile = undefined;
    const saved = fileName && readSource(fileName);
    if (fileName && saved !== undefined) this.#workspace.projectOf(fileName).analyze(fileName, saved);
  }
}

const sessionFor = memoize((tsconfig: string | undefined) => new Session(tsconfig));

function lint(context: RuleContext): void {
  const { filename, options, sourceCode } = context;
  // A block of Markdown, or a buffer that was never saved, belongs to no project.
  const fileName = fileOf(filename);
  if (fileName === undefined) return;
  try {
    const diagnostics = sessionFor(options[0]?.tsconfig).diagnosticsOf(fileName, sourceCode.text);
    for (const { start, end, code, message } of diagnostics) {
      const loc = { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) };
      context.report({ loc, messageId: "diagnostic", data: { code, message } });
    }
  } catch (error) {
    // A rule that throws takes the reports of every other rule with it.
    if (!(error instanceof SetupError)) throw error;
    context.report({ loc: { line: 1, column: 0 }, messageId: "setup", data: { message: error.message } });
  }
}

/** The ESLint plugin. Its one rule reports the transformer's diagnostics. */
const pixie: EslintPlugin = {
  meta: { name: "pixie" },
  rules: {
    diagnostics: {
      meta: {
        type: "problem",
        docs: { description: "Report the diagnostics of the pixie-ts transformer" },
        schema: [{ type: "object", properties: { tsconfig: { type: "string" } }, additionalProperties: false }],
        messages: { diagnostic: "TS{{code}}: {{message}}", setup: "{{message}}" },
      },
      create: (context) => ({ Program: () => lint(context as RuleContext) }),
    },
  },
  configs: {
    recommended: {
      name: "pixie/recommended",
      files: ["**/*.{ts,tsx,mts,cts}"],
      plugins: {},
      rules: { "pixie/diagnostics": "error" },
    },
  },
};
pixie.configs.recommended.plugins.pixie = pixie;

export default pixie;
