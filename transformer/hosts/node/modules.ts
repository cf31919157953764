import { existsSync } from "node:fs";
import { normalize, posix } from "node:path";
import { pathToFileURL } from "node:url";
import { readManifest } from "../../identity/packages.js";
import { readSource } from "../../compiler/encoding.js";
import type { Options } from "../projects/installation.js";
import type { Project } from "../projects/project.js";
import { JSX, MODULE, SCRIPT_OPTIONS, TARGET, scriptOf, type Script } from "../projects/script.js";
import { withInlineMap } from "../projects/source-maps.js";
import { compilerPath, filesAbove, isTypeScript } from "../projects/sources.js";
import { Workspace } from "../projects/workspace.js";

export type Format = "module" | "commonjs";

function forNode(options: Options): Options {
  // Node 20 cannot parse `using`, which only a target below ESNext rewrites.
  const isTooNew = options.target === TARGET.esNext;
  const keepsJsx = options.jsx === JSX.preserve || options.jsx === JSX.reactNative;
  return {
    ...options,
    ...SCRIPT_OPTIONS,
    ...(isTooNew && { target: TARGET.es2022 }),
    ...(keepsJsx && { jsx: JSX.reactJsx }),
  };
}

const compiler = new Workspace({ adjust: forNode });

let listener: ((paths: string[]) => void) | undefined;
const unreported: string[] = [];

/** `hear` is told of the files whose change may change a module that has been compiled. */
export function onInputs(hear: (paths: string[]) => void): void {
  listener = hear;
  compiler.onInput = (fileName) => unreported.push(normalize(fileName));
}

/** A program loads its modules in a burst, and may then run for days, for which it needs no compiler. */
const IDLE_MS = 5000;
const idle = setTimeout(() => compiler.close(), IDLE_MS).unref();

function workspace(): Workspace {
  // From the end of the work, which may itself take longer than the wait.
  queueMicrotask(() => idle.refresh());
  return compiler;
}

/** The format that a file's name and package give it. */
function declaredFormatOf(fileName: string): Format {
  if (/\.[cm]ts$/.test(fileName)) return fileName.endsWith(".mts") ? "module" : "commonjs";
  const manifest = filesAbove(posix.dirname(fileName), "package.json").next().value;
  return manifest && readManifest(posix.dirname(manifest))?.type === "module" ? "module" : "commonjs";
}

/** The format that the compiler emits a file in. */
function formatIn({ options }: { options: Options }, major: number, fileName: string): Format {
  const isOld = major === 5 && (options.target ?? 0) < TARGET.es2015;
  const { module = isOld ? MODULE.commonJs : MODULE.es2015 } = options;
  if (/\.[cm]ts$/.test(fileName) || (module >= MODULE.node16 && module <= MODULE.nodeNext))
    return declaredFormatOf(fileName);
  return module < MODULE.es2015 ? "commonjs" : "module";
}

export function formatOf(path: string): Format {
  const fileName = compilerPath(path);
  const [installation, config] = workspace().configOf(fileName);
  return formatIn(config, installation.major, fileName);
}

function refuseMistakes(project: Project, fileName: string): void {
  const syntaxErrors = project.program.check("syntax", fileName).map((report) => report.format(false).trimEnd());
  const errors = syntaxErrors.length ? syntaxErrors : project.errorsOf(fileName);
  if (!errors.length) return;
  const error = new Error(errors.join("\n"));
  // The place is in the message, and the frames would be those of the loader.
  error.stack = `Error: ${error.message}`;
  throw error;
}

/** A TypeScript file as JavaScript. It throws on a syntax error or a diagnostic of ours. */
export function compileScript(path: string): Script {
  const fileName = compilerPath(path);
  try {
    const project = workspace().projectOf(fileName);
    project.analyze(fileName, readSource(fileName));
    refuseMistakes(project, fileName);
    return scriptOf(project, fileName);
  } finally {
    if (unreported.length) listener?.(unreported.splice(0));
  }
}

/** The same, with its source map in its text. */
export function compileModule(path: string): string {
  const { code, map } = compileScript(path);
  return withInlineMap(code, { ...map, sources: [pathToFileURL(path).href] });
}

/** The TypeScript file that a path means when it is written with the extension of the output, or with none. */
export function sourceAt(path: string): string | undefined {
  const [, stem, format] = /^(.*)\.([cm]?)jsx?$/s.exec(path) ?? [];
  const stems = stem === undefined ? [path, `${path}/index`] : [stem];
  return stems
    .flatMap((each) => (format ? `${each}.${format}ts` : [`${each}.ts`, `${each}.tsx`]))
    .find((candidate) => existsSync(candidate));
}

/** The TypeScript file that the compiler finds for an import, such as one through `paths`. */
export function sourceFor(specifier: string, importer: string): string | undefined {
  const fileName = compilerPath(importer);
  const found = workspace().projectOf(fileName).program.resolve(specifier, fileName);
  return found !== undefined && isTypeScript(found) ? found : undefined;
}
