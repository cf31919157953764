import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import { hasEdits } from "../../analysis/result.js";
import { lowersClasses } from "../../emit/es5.js";
import { readSource, withoutMarks } from "../../compiler/encoding.js";
import { compilerPath, isTypeScript } from "../projects/sources.js";
import { editChecked } from "../projects/text-edits.js";
import { Workspace, type WorkspaceOptions } from "../projects/workspace.js";

export interface Edited {
  readonly code: string;
  readonly map?: { version: number; sources: string[]; sourcesContent?: string[]; names: string[]; mappings: string };
}

export interface Transformed {
  readonly fileName: string;
  readonly digest: string;
  /** Our diagnostics, one a line. */
  readonly errors: string[];
  /** None if the file stays as it is. */
  readonly edited: Edited | undefined;
}

export const TYPESCRIPT_ID = /\.([cm]?ts|tsx)($|\?)/;

/** The query by which an import asks for a file's text. */
const RAW_QUERY = /\?(.*&)?raw($|[&=#])/;

/** The TypeScript file behind a bundler's id for a module. A virtual module has none, and nor has raw text. */
export function fileOf(id: string): string | undefined {
  if (RAW_QUERY.test(id)) return undefined;
  const path = id.replace(/\?.*/s, "");
  return isAbsolute(path) && isTypeScript(path) && !path.includes("\0") && existsSync(path)
    ? compilerPath(path)
    : undefined;
}

/** What the plugins of all bundlers share: TypeScript in, edited TypeScript out. */
export class Transformation {
  workspace: Workspace;
  needsMaps: boolean = true;
  /** The last result for each file, which some bundlers ask for again in every build. */
  readonly #results: Map<string, Transformed & { readonly text: string }> = new Map();

  constructor(options: WorkspaceOptions) {
    this.workspace = new Workspace(options);
  }

  /** `goesToTypeScript` says that the compiler will take the result to the tsconfig's target, as under ts-loader. */
  transform(id: string, code: string, goesToTypeScript: boolean = false): Transformed | undefined {
    const fileName = fileOf(id);
    const text = withoutMarks(code);
    // With a query, as in `?worker`, the code may be something made from the file.
    if (fileName === undefined || (id.includes("?") && text !== readSource(fileName))) return undefined;
    const project = this.workspace.projectOf(fileName);
    const { analysis, digest } = project.analyze(fileName, text);
    const last = this.#results.get(fileName);
    if (last?.digest === digest && last.text === text) return last;

    const errors = project.errorsOf(fileName);
    const { program, config, installation } = project;
    const isForEs5 = goesToTypeScript && lowersClasses(config.options, installation.major);
    const edits = hasEdits(analysis) ? editChecked(program, fileName, text, analysis, isForEs5) : undefined;
    if (hasEdits(analysis) && !edits)
      errors.push(...program.check("syntax", fileName).map((report) => report.format(false).trimEnd()));
    const map = this.needsMaps ? edits?.generateMap({ hires: "boundary", includeContent: true }) : undefined;
    const edited = edits && { code: edits.toString(), map: map && { ...map, sources: [fileName] } };
    const result = { fileName, digest, errors, edited, text };
    this.#results.set(fileName, result);
    return result;
  }

  /** Whether a result that a bundler has kept is no longer right, because another file has changed. */
  isStale(fileName: string, digest: unknown): boolean {
    const project = existsSync(fileName) ? this.workspace.projectOf(fileName) : undefined;
    return project !== undefined && project.analyze(fileName).digest !== digest;
  }

  /** The files whose last results are stale. Each is given once. */
  takeStale(): string[] {
    const stale = [...this.#results.values()].filter(({ fileName, digest }) => this.isStale(fileName, digest));
    for (const { fileName } of stale) this.#results.delete(fileName);
    return stale.map(({ fileName }) => fileName);
  }
}
