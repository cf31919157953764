import { posix } from "node:path";
import type { Options } from "./installation.js";
import type { Project } from "./project.js";

/** Values of the compiler's enums, which are the same in every version. */
export const MODULE = { commonJs: 1, es2015: 5, esNext: 99, node16: 100, nodeNext: 199 };
export const JSX = { preserve: 1, reactNative: 3, reactJsx: 4 };
export const TARGET = { es2015: 2, es2022: 9, esNext: 99 };

/** What makes the compiler emit one script and its map for each source, whatever else the tsconfig asks for. */
export const SCRIPT_OPTIONS: Options = {
  noEmit: false,
  noEmitOnError: false,
  noCheck: true,
  emitDeclarationOnly: false,
  emitBOM: false,
  // A bundler needs the comment that marks a call as pure.
  removeComments: false,
  declaration: false,
  declarationMap: false,
  declarationDir: undefined,
  isolatedDeclarations: false,
  composite: false,
  incremental: false,
  tsBuildInfoFile: undefined,
  outFile: undefined,
  sourceMap: true,
  inlineSourceMap: false,
  inlineSources: false,
  sourceRoot: undefined,
  mapRoot: undefined,
};

export interface Script {
  readonly code: string;
  readonly map: { version: 3; sources: string[]; sourcesContent: string[]; names: string[]; mappings: string };
}

/** One file as JavaScript, from a project opened with `SCRIPT_OPTIONS`. */
export function scriptOf(project: Project, fileName: string): Script {
  const emit = (): [string, string][] => [
    ...project.program.emit((name) => project.analyze(name).analysis, fileName).files,
  ];
  let outputs = emit();
  if (!outputs.length) {
    // The compiler emits a file that it found through node_modules only if that is a root.
    project.add(fileName);
    outputs = emit();
  }
  const textOf = (isMap: boolean): string | undefined => outputs.find(([path]) => path.endsWith(".map") === isMap)?.[1];
  const [code, map] = [textOf(false), textOf(true)];
  if (code === undefined || map === undefined)
    throw new Error(`TypeScript emitted nothing for ${fileName}. Run tsc on ${project.config.fileName} to see why.`);
  const { names, mappings } = JSON.parse(map) as Script["map"];
  const sourcesContent = [project.analyze(fileName).text];
  return {
    code: code.replace(/\/\/# sourceMappingURL=[^\n]*\s*$/, ""),
    map: { version: 3, sources: [posix.basename(fileName)], sourcesContent, names, mappings },
  };
}
