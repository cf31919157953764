import assert from "node:assert/strict";
import { ConstructionFailedError, type Logger, type PixieError } from "pixie-ts";

/** What the action throws. */
export function thrownBy(action: () => unknown): PixieError {
  try {
    action();
  } catch (error) {
    return error as PixieError;
  }
  return assert.fail("nothing was thrown");
}

/** The issues of the ConstructionFailedError that the action throws. */
export function issuesOf(action: () => unknown): PixieError[] {
  const error = thrownBy(action);
  if (!(error instanceof ConstructionFailedError)) throw error;
  return error.issues as PixieError[];
}

/** Each issue as "CODE message". */
export function reportOf(action: () => unknown): string[] {
  return issuesOf(action).map(({ code, message }) => `${code} ${message}`);
}

export function recordingLogger(): Logger & { warnings: string[]; errors: unknown[] } {
  const warnings: string[] = [];
  const errors: unknown[] = [];
  return { warnings, errors, warn: (message) => warnings.push(message), error: (_, error) => errors.push(error) };
}

/** Lets everything that is ready run. */
export function settle(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** A promise that the test resolves. */
export function gate(): Promise<void> & { open(): void } {
  let open!: () => void;
  return Object.assign(new Promise<void>((resolve) => (open = resolve)), { open });
}
