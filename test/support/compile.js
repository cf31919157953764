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

const parsed = new Map();
const resolved = new Map();

/** Keeps what is worked out for a file of the checkout. No test changes those, but a project's own files may change. */
function shared(known, fileName, key, workOut) {
  if (!fileName.startsWith(root)) return workOut();
  if (!known.has(key)) known.set(key, workOut());
  return known.get(key);
}

/** Parsing the standard library and Node's types, and resolving their imports, is most of the cost of a small program. */
function sharingHost(options) {
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  const cache = ts.createModuleResolutionCache(host.getCurrentDirectory(), host.getCanonicalFileName, options);
  const settings = JSON.stringify({ ...options, rootDir: "", outDir: "", configFilePath: "" });
  return Object.assign(host, {
    getSourceFile: (fileName, ...rest) => shared(parsed, fileName, fileName, () => getSourceFile(fileName, ...rest)),
    getModuleResolutionCache: () => cache,
    resolveModuleNameLiterals: (literals, importer, reference, _options, file) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(file, literal, options);
        return shared(resolved, importer, [importer, literal.text, mode, settings].join(), () =>
          ts.resolveModuleName(literal.text, importer, options, host, cache, reference, mode),
        );
      }),
  });
}

/**
 * Type-checks and transforms a project. `files` are relative to its folder, with the sources below `src/`.
 * The diagnostics are the compiler's and ours, as `{ file, line, column, text, code, message }`.
 */
export function compile(files, { type = "module", compilerOptions = {}, transform = true, folder } = {}) {
  const config = { compilerOptions: { ...defaults, ...compilerOptions }, include: ["src"] };
  folder ??= scratch({ "package.json": { name: "app", type }, "tsconfig.json": config, ...files });
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(join(folder, "tsconfig.json"), {}, ts.sys);
  const program = ts.createProgram(fileNames, options, sharingHost(options));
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
