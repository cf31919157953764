import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { declaredClassName } from "../../../runtime/config/settings.js";
import { PixieError, failure, invalidArgument, messageOf, printable } from "../../../runtime/errors.js";
import { inspectQuietly, type Inspection, type Request } from "../../inspection.js";
import type { Problem } from "../../problems.js";
import { counted, printProblems } from "../../report.js";
import { printLines } from "../../terminal.js";
import { Classes } from "./classes.js";
import { WiringFile } from "./file.js";
import { HEADER, Wiring } from "./wiring.js";

export interface WireRequest extends Request {
  readonly output: string;
  readonly check?: boolean;
  readonly async?: boolean;
}

const OUTPUT = { origin: "--output" };

/** Node knows its modules by their real paths. The file, and some folders above it, may not be there yet. */
function realPathOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPathOf(dirname(path)), basename(path));
}

/** A value that is not known here is no fault: it has to be given to `wire`. */
function problemsOf({ problems, plan }: Inspection): Problem[] {
  const isWhole = plan.components.every(({ status }) => status !== "broken");
  return problems.filter(
    ({ code }) => code !== "MISSING_REQUIRED_PARAM" && !(isWhole && code === "UNRESOLVED_PLACEHOLDER"),
  );
}

function modulesNamedBy({ settings }: Inspection, { classes = [] }: Request): string[] {
  const declared = settings.flatMap((entry) =>
    entry.class ? declaredClassName(entry)!.replace(/(?<=.)#[^#]*$/, "") : [],
  );
  return [...classes, ...declared];
}

/** Git or an editor may have changed the line endings, or added a byte-order mark. */
function readOld(output: string): string | undefined {
  return existsSync(output)
    ? readFileSync(output, "utf8")
        .replace(/^\ufeff/, "")
        .replaceAll("\r\n", "\n")
    : undefined;
}

/** Whatever goes wrong, the old file stays whole. */
function replaceFile(output: string, text: string): void {
  const temporary = `${output}.${process.pid}.tmp`;
  mkdirSync(dirname(output), { recursive: true });
  try {
    writeFileSync(temporary, text);
    renameSync(temporary, output);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Writes or checks the file. It returns what to tell the user, or the error. */
function deliver(text: string, output: string, { check, output: shown }: WireRequest): string | PixieError {
  try {
    const old = readOld(output);
    if (old === text) return `${shown} is up to date.`;
    if (check) {
      const problem = `${shown} is ${old === undefined ? "missing" : "out of date"}`;
      return failure("STALE_WIRING", problem, "Run the same command without --check.", OUTPUT);
    }
    if (old?.trim() && !old.includes(HEADER))
      return invalidArgument(`${shown} was not written by pixie wire`, "Name another file, or delete it.", OUTPUT);
    replaceFile(output, text);
    return `Wrote ${shown}.`;
  } catch (error) {
    return invalidArgument(`${shown} cannot be used (${messageOf(error)})`, "Name a file that can be written.", OUTPUT);
  }
}

/** Without descriptors, nothing could tell at run time that a product from such a module observes. */
function warningsOfUnseen({ plan }: Inspection, { unseen }: Classes): PixieError[] {
  if (plan.components.every(({ producer }) => producer?.method === undefined)) return [];
  const warning = (file: string, cause: string, remedy: string): PixieError => {
    const effect = "so that an observer which a factory takes from it would hear nothing";
    return failure("NOT_WIRED", `${relative(".", file)} ${cause}, ${effect}`, remedy);
  };
  return [
    ...unseen.files.map((file) => warning(file, "is loaded only later", "Add the module to --classes.")),
    ...unseen.askers.map((file) =>
      warning(
        file,
        "loads a module that cannot be told ahead of time",
        "Add each module that it may load to --classes. To end this warning, write each path as a string that Node resolves.",
      ),
    ),
    ...unseen.unreadable.map((file) =>
      warning(
        file,
        "has syntax that pixie wire cannot read and may load a module later",
        "Add each module that it may load to --classes. To end this warning, write the file in standard JavaScript.",
      ),
    ),
  ];
}

/** What to tell the user, or the errors. Warnings are added to `warnings`. */
async function outcomeOf(
  inspection: Inspection,
  request: WireRequest,
  warnings: PixieError[],
): Promise<string | PixieError[]> {
  if (!/(?<!\.d)\.[cm]?ts$/.test(request.output))
    return [invalidArgument("the wiring is TypeScript", "Name a file that ends in .ts, .mts or .cts.", OUTPUT)];
  const output = realPathOf(resolve(request.output));
  const file = new WiringFile(await Classes.load(output, modulesNamedBy(inspection, request)));
  warnings.push(...warningsOfUnseen(inspection, file.classes));
  const text = new Wiring(file, inspection, !!request.async).write();
  if (file.refusals.size) return [...file.refusals.values()];
  const result = deliver(text, output, request);
  return typeof result === "string" ? result : [result];
}

function asErrors(error: unknown): PixieError[] {
  if (error instanceof PixieError) return [error];
  throw error;
}

export async function wire(request: WireRequest): Promise<number> {
  const inspection = await inspectQuietly(request);
  const problems = problemsOf(inspection);
  const errors = (): number => problems.filter(({ severity }) => severity === "error").length;
  const warnings: PixieError[] = [];
  const outcome = errors() ? [] : await outcomeOf(inspection, request, warnings).catch(asErrors);
  problems.push(...inspection.later.list(typeof outcome === "string" ? [] : outcome, warnings));
  printProblems(problems, process.stderr);
  if (typeof outcome === "string") printLines([printable(outcome)]);
  else printLines([`${counted(errors(), "error")}. Nothing was written.`], process.stderr);
  return errors() ? 1 : 0;
}
