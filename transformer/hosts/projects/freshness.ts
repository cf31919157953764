import { dependenciesOf } from "./dependencies.js";
import { stampOf } from "./sources.js";
import type { Workspace } from "./workspace.js";

/** No list of dependencies covers a file that is new, so the whole disk is looked at again after this long. */
const TRUST_MS = 2000;

/**
 * Keeps a workspace in step with the disk for a host that is called file by file, and never told of a new build.
 * To refresh for each call would take time in the square of the number of files.
 */
export class Freshness {
  readonly #workspace: Workspace;
  #readAt: number = Date.now();
  #trustedUntil: number = 0;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** What `work` gives for a file as the disk is now, and the files that this depends on. It may run `work` twice. */
  run<Result>(fileName: string, work: () => Result): { result: Result; dependencies: string[] } {
    const attempt = (): { result: Result; dependencies: string[] } => ({
      result: work(),
      dependencies: dependenciesOf(this.#workspace.projectOf(fileName), fileName),
    });
    if (Date.now() < this.#trustedUntil) {
      const outcome = attempt();
      if (outcome.dependencies.every((name) => Number.isFinite(stampOf(name, this.#readAt)))) return outcome;
    }
    this.#trustedUntil = 0;
    this.#readAt = Date.now();
    this.#workspace.refresh();
    const outcome = attempt();
    this.#trustedUntil = Date.now() + TRUST_MS;
    return outcome;
  }
}
