import { inspectQuietly, type Request } from "../inspection.js";
import { counted, printProblems } from "../report.js";
import { printJson, printLines } from "../terminal.js";

export async function check(request: Request & { json?: boolean }): Promise<number> {
  const { plan, problems, hasErrors } = await inspectQuietly({ ...request, refusesForeign: request.strict });
  if (request.json) {
    printJson({ ok: !hasErrors, problems });
  } else {
    const errors = problems.filter(({ severity }) => severity === "error").length;
    const warnings = problems.length - errors;
    const verdict = errors ? counted(errors, "error") : `No errors in ${counted(plan.components.length, "component")}`;
    printProblems(problems, process.stdout);
    printLines([`${verdict}${warnings ? `, ${counted(warnings, "warning")}` : ""}.`]);
  }
  return hasErrors ? 1 : 0;
}
