import { join, relative } from "node:path";
import pixie from "pixie-ts/transformer";
import ts from "typescript";
import { root, scratch } from "./scratch.js";

const defaults = {
  target: "es2022",
  module: "nodenext",
  lib: ["es2023", "esnext.disposable"],
  types: ["node"],
  strict: true,
  experimentalDecorators: true,
  skipLibCheck: true,
  rootDir: "src",
  outDir: "out",
};

/** Parsing the standard library and Node's types is most of the cost of a small program. */
const parsed = new Map();

/**
 * Type-checks and transforms a project. `files` are relative to its folder, with the sources below `src/`.
 * The diagnostics are the compiler's and ours, as `{ file, line, column, text, code, message }`.
 */
export function compile(files, { type = "module", compilerOptions = {}, transform = true, folder } = {}) {
  const config = { compilerOptions: { ...defaults, ...compilerOptions }, include: ["src"] };
  folder ??= scratch({ "package.json": { name: "app", type }, "tsconfig.json": config, ...files });
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(join(folder, "tsconfig.json"), {}, ts.sys);
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (fileName, ...rest) => {
    if (!fileName.startsWith(root)) return getSourceFile(fileName, ...rest);
    if (!parsed.has(fileName)) parsed.set(fileName, getSourceFile(fileName, ...rest));
    return parsed.get(fileName);
  };
  const program = ts.createProgram(fileNames, options, host);
  const found = [...ts.getPreEmitDiagnostics(program)];
  const before = transform ? [pixie(program, {}, { ts, addDiagnostic: (diagnostic) => found.push(diagnostic) })] : [];
  program.emit(undefined, undefined, undefined, false, { before });

  const diagnostics = found.map(({ file, start, length, code, messageText }) => {
    const { line, character } = file?.getLineAndCharacterOfPosition(start) ?? {};
    return {
      file: file && relative(folder, file.fileName),
      line: line + 1,
      column: character + 1,
      text: file?.text.slice(start, start + length),
      code,
      message: ts.flattenDiagnosticMessageText(messageText, "\n"),
    };
  });
  return { folder, diagnostics };
}
