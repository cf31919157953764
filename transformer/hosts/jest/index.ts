import { createHash } from "node:crypto";
import remapping, { type EncodedSourceMap } from "@jridgewell/remapping";
import MagicString from "magic-string";
import { DESCRIPTOR_METHOD } from "../../../runtime/descriptor.js";
import { memoize } from "../../compiler/compiler.js";
import type { PluginOptions } from "../bundlers/options.js";
import { checkedOptions } from "../option-check.js";
import { withoutMarks } from "../../compiler/encoding.js";
import type { Options } from "../projects/installation.js";
import { JSX, MODULE, SCRIPT_OPTIONS, TARGET, scriptOf, type Script } from "../projects/script.js";
import { withInlineMap } from "../projects/source-maps.js";
import { compilerPath, isSource } from "../projects/sources.js";
import { Workspace } from "../projects/workspace.js";
import { withoutFrames } from "../without-frames.js";
import { hoistMocks } from "./hoisting.js";

interface TransformOptions {
  readonly supportsStaticESM?: boolean;
  readonly instrument?: boolean;
  readonly configString?: string;
}

interface JestTransformer {
  getCacheKey(text: string, path: string, options: TransformOptions): string;
  process(text: string, path: string, options: TransformOptions): { code: string; map?: object };
}

/** The value of `"moduleResolution": "bundler"`, under which a package's `type` has no say in the format. */
const BUNDLER_RESOLUTION = 100;

/** The start of each function that the transformer writes. They must not count against the user's coverage. */
const GENERATED = new RegExp(
  [
    `(?<=^ *)static ${DESCRIPTOR_METHOD}\\(`,
    `(?<=\\b${DESCRIPTOR_METHOD}: \\{\\s*)value\\(`,
    `(?<=link"?: )\\(?__id\\)? =>`,
  ].join("|"),
  "gm",
);

/** Jest decides the format of a module, and the Node that runs it parses neither JSX nor all of ESNext. */
function forJest(options: Options, isEsm: boolean): Options {
  const { target = TARGET.es2022, jsx } = options;
  return {
    ...options,
    ...SCRIPT_OPTIONS,
    module: isEsm ? MODULE.esNext : MODULE.commonJs,
    moduleResolution: BUNDLER_RESOLUTION,
    esModuleInterop: options.esModuleInterop ?? true,
    rewriteRelativeImportExtensions: false,
    target: Math.min(target, TARGET.es2022),
    jsx: jsx === JSX.preserve || jsx === JSX.reactNative ? JSX.reactJsx : jsx,
  };
}

/** Jest makes a transformer for each test file, and the programs must outlive them. */
const workspacesFor = memoize((tsconfig: string | undefined) =>
  memoize((isEsm: boolean) => new Workspace({ tsconfig, adjust: (options) => forJest(options, isEsm) })),
);

function compile(workspace: Workspace, text: string, path: string, isEsm: boolean): Script {
  const fileName = compilerPath(path);
  const project = workspace.projectOf(fileName);
  project.analyze(fileName, withoutMarks(text));
  const errors = project.program.check("syntax", fileName).map((report) => report.format(false).trimEnd());
  if (!errors.length) errors.push(...project.errorsOf(fileName));
  if (errors.length) throw withoutFrames(errors.join("\n"));
  const { code, map } = scriptOf(project, fileName);
  const edits = new MagicString(code);
  for (const { index } of code.matchAll(GENERATED)) edits.appendLeft(index, "/* istanbul ignore next */ ");
  if (!isEsm) hoistMocks(project.program.compiler, fileName, edits);
  const maps = [edits.generateMap({ hires: true }), map] as unknown as EncodedSourceMap[];
  const { names, mappings } = edits.hasChanged() ? remapping(maps, () => null) : map;
  return { code: edits.toString(), map: { ...map, names, mappings: mappings as string, sources: [path] } };
}

let hasWarned = false;

/** In that mode Jest keeps a file's output in memory until the file itself changes, and asks for no key. */
function warnOfWatchingInBand(): void {
  const hasFlag = (pattern: RegExp): boolean => process.argv.some((argument) => pattern.test(argument));
  if (hasWarned || !hasFlag(/^--watch(All)?(=true)?$/) || !hasFlag(/^(-i|--runInBand|--detectOpenHandles)(=true)?$/))
    return;
  hasWarned = true;
  console.warn(
    "pixie-ts: when Jest watches in one process, a class keeps its old wiring after a type changes in another file. " +
      "Use --maxWorkers=1 in place of --runInBand.",
  );
}

function createTransformer(options?: PluginOptions): JestTransformer {
  warnOfWatchingInBand();
  const workspaceFor = workspacesFor(checkedOptions(options).tsconfig);
  /** Jest asks for a file's key, and then at once for its output if the key is new. */
  let last: { request: string; output: { code: string; map?: object } } | undefined;

  function transform(
    text: string,
    path: string,
    { supportsStaticESM }: TransformOptions,
  ): { code: string; map?: object } {
    const isEsm = !!supportsStaticESM;
    const request = JSON.stringify([path, isEsm, text]);
    if (last?.request === request) return last.output;
    // Coverage may ask for a declaration file, which has no code.
    if (!isSource(path)) return { code: "" };
    const { code, map } = compile(workspaceFor(isEsm), text, path, isEsm);
    last = { request, output: { code: withInlineMap(code, map), map } };
    return last.output;
  }

  // The output depends on other files in too many ways to list, so the key is made from the output itself.
  function getCacheKey(text: string, path: string, given: TransformOptions): string {
    const parts = [transform(text, path, given).code, given.instrument, given.configString];
    return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);
  }

  return { getCacheKey, process: transform };
}

/** The transformer for Jest. */
const pixie: { createTransformer(options?: PluginOptions): JestTransformer } = { createTransformer };

export default pixie;
