import { printable } from "../runtime/errors.js";
import type { Problem } from "./problems.js";
import { colorsFor, printLines } from "./terminal.js";

/** Prints problems as a compiler does, so that editors and CI can link to their lines. */
export function printProblems(problems: readonly Problem[], stream: NodeJS.WriteStream): void {
  const { bold, cyan, dim, red, yellow } = colorsFor(stream);
  const lines = problems.flatMap(({ severity, code, message, remedy, origin, line, excerpt }) => [
    `${bold(printable(origin ?? "pixie"))}: ${(severity === "error" ? red : yellow)(severity)} ${dim(code)}: ${printable(message)}`,
    ...(excerpt ? [`  ${dim(`${line ?? " "} |`)} ${printable(excerpt.replaceAll("\t", " "))}`] : []),
    ...(remedy ? [`  ${cyan(printable(remedy))}`] : []),
    "",
  ]);
  printLines(lines, stream);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
