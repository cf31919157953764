import { failure } from "../runtime/errors.js";

/** Rejects if the process runs out of work first. Node would then end in silence, and with success. */
export function unlessStalled<T>(work: Promise<T>, what: string): Promise<T> {
  return new Promise((resolve, reject) => {
    const onIdle = (): void => {
      const problem = `${what} waits for a promise that nothing is left to settle`;
      reject(failure("STALLED", problem, "Resolve or reject it on every path."));
    };
    process.once("beforeExit", onIdle);
    work.then(resolve, reject).finally(() => process.off("beforeExit", onIdle));
  });
}
