import type MagicString from "magic-string";
import type { FileAnalysis } from "../../analysis/result.js";
import { findDrift } from "../../emit/drift.js";
import { classNamesIn } from "../../emit/es5.js";
import { editText } from "../../emit/text.js";
import { SetupError, type Program } from "./installation.js";

/**
 * A file's text with the edits of its analysis, once each has been checked against that text.
 * It gives nothing if a syntax error keeps them from fitting, and throws if anything else does.
 */
export function editChecked(
  program: Program,
  fileName: string,
  text: string,
  analysis: FileAnalysis,
  isForEs5: boolean = false,
): MagicString | undefined {
  const { compiler } = program;
  const file = compiler.sourceFile(fileName)!;
  const drift = findDrift(text, analysis) ?? (file.end === text.length ? undefined : text.length);
  if (drift === undefined) return editText(text, analysis, isForEs5 ? classNamesIn(compiler.syntax, file) : undefined);
  if (program.check("syntax", fileName).length) return undefined;
  const line = text.slice(0, drift).split("\n").length;
  throw new SetupError(
    `pixie-ts cannot edit ${fileName}: near line ${line}, its text is not what TypeScript read. ` +
      "Save the file as UTF-8, and report this if it happens again.",
  );
}
