// The System's error classes weigh more than all the rest of a small wired app. These errors have the same names, codes
// and causes, and `instanceof` takes them for those classes, since that goes by `pixieKind`.

class PixieError extends Error {
  static pixieKind = "Pixie";
}

/** The name of a component, and what its code threw. */
export type Thrown = readonly [name: string, error: unknown];

/** `kind` is the name of the System's class for this error, without "Error". */
export function failure(code: string, message: string, fields?: object, kind: string = "Pixie"): Error {
  class Kind extends PixieError {
    static override pixieKind = kind;
  }
  return Object.assign(new Kind(message), { name: `${kind}Error`, code }, fields);
}

/** The error for what several components threw. They are listed in the field `list`. */
function failureOfAll(code: string, kind: string, list: string, thrown: readonly Thrown[]): Error {
  const errors = thrown.map(([, error]) => error);
  const lines = thrown.map(([name, error]) => `\n  - ${name}: ${(error as Error | undefined)?.message ?? "see cause"}`);
  return failure(
    code,
    `${kind}:${lines.join("")}`,
    { [list]: errors, cause: errors[0], component: thrown[0][0] },
    kind,
  );
}

export function constructionFailed(thrown: readonly Thrown[]): Error {
  return failureOfAll("CONSTRUCTION_FAILED", "ConstructionFailed", "issues", thrown);
}

export function closeFailed(thrown: readonly Thrown[]): Error {
  return failureOfAll("CLOSE_FAILED", "CloseFailed", "errors", thrown);
}

export function closed(): Error {
  return failure("SYSTEM_CLOSED", "The app is closed");
}

export function needsAsyncClose(name: string): Error {
  return failure("ASYNC_REQUIRED", `${name}: use "await using"`);
}

/** For what a System would work out at run time, and a wired app cannot. */
export function notWired(problem: string, remedy: string): Error {
  return failure("NOT_WIRED", `${problem}. ${remedy}`);
}
