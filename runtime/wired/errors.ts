import type { Failure, Requester } from "../errors.js";

// The System's error classes weigh more than all the rest of a small wired app. These errors have the same names, codes
// and causes, and `instanceof` takes them for those classes, since that goes by `pixieKind`.

class PixieError extends Error {
  static pixieKind = "Pixie";
}

/** `kind` is the name of the System's class for this error, without "Error". */
export function failure(code: string, message: string, fields?: object, kind: string = "Pixie"): Error {
  class Kind extends PixieError {
    static override pixieKind = kind;
  }
  return Object.assign(new Kind(message), { name: `${kind}Error`, code }, fields);
}

/** The error for what several components threw. They are listed in the field `list`. */
function failureOfAll(code: string, kind: string, list: string, failures: readonly Failure[]): Error {
  const errors = failures.map(({ error }) => error);
  const lines = failures.map(
    ({ error, component }) => `\n  - ${component!.name}: ${(error as Error | undefined)?.message ?? "see cause"}`,
  );
  const fields = { [list]: errors, cause: errors[0], component: failures[0].component!.name };
  return failure(code, `${kind}:${lines.join("")}`, fields, kind);
}

export function constructionFailed(failures: readonly Failure[]): Error {
  return failureOfAll("CONSTRUCTION_FAILED", "ConstructionFailed", "issues", failures);
}

export function closeFailed(failures: readonly Failure[]): Error {
  return failureOfAll("CLOSE_FAILED", "CloseFailed", "errors", failures);
}

export function closed(): Error {
  return failure("SYSTEM_CLOSED", "The app is closed");
}

export function needsAsyncClose({ name }: Requester): Error {
  return failure("ASYNC_REQUIRED", `${name}: use "await using"`);
}

/** For what a System would work out at run time, and a wired app cannot. */
export function notWired(problem: string, remedy: string): Error {
  return failure("NOT_WIRED", `${problem}. ${remedy}`);
}
