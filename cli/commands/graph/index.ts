import { dot, mermaid } from "./diagrams.js";
import { inspectQuietly, type Request } from "../../inspection.js";
import { printProblems } from "../../report.js";
import { printJson, printLines } from "../../terminal.js";
import { tree } from "./tree.js";
import { wiringOf } from "./wiring.js";

const DRAWINGS = { tree, mermaid, dot };

/** It draws a faulty configuration too, as far as it can: a cycle is easier to see than to read. */
export async function graph(request: Request & { format: keyof typeof DRAWINGS | "json" }): Promise<number> {
  const { plan, problems, hasErrors } = await inspectQuietly(request);
  const wiring = wiringOf(plan);
  if (request.format === "json") printJson(wiring);
  else printLines(DRAWINGS[request.format](wiring));
  printProblems(problems, process.stderr);
  return hasErrors ? 1 : 0;
}
