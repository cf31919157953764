import type { Logger, PixieError } from "./errors.js";

/** Reports what is probably a mistake, and no error: it is logged once, or fails a strict load. */
export class Doubts {
  readonly #logger: Logger;
  readonly #logged: Set<string> = new Set();
  /** Each with what it is about. */
  readonly #postponed: Map<PixieError, unknown> = new Map();

  constructor(
    logger: Logger,
    readonly isStrict: boolean = false,
  ) {
    this.#logger = logger;
  }

  /** For a doubt that no load could fail on, or that correct code can raise. */
  log(message: string): void {
    if (this.#logged.has(message)) return;
    this.#logged.add(message);
    this.#logger.warn(message);
  }

  /** Returns the warnings if they are to fail a load, and otherwise logs them. One load may be strict by itself. */
  judge(warnings: readonly PixieError[], isStrictLoad?: boolean): readonly PixieError[] {
    if (this.isStrict || isStrictLoad) return warnings;
    for (const { message } of warnings) this.log(message);
    return [];
  }

  /** Keeps a warning for the next load, which may fail on it or put it to rest. */
  postpone(warning: PixieError, subject: unknown): void {
    this.#postponed.set(warning, subject);
  }

  /** Hands over the postponed warnings, but for those whose subject is now beyond doubt. */
  take(isSettled?: (subject: unknown) => boolean): PixieError[] {
    if (!this.#postponed.size) return [];
    const warnings = [...this.#postponed].flatMap(([warning, subject]) => (isSettled?.(subject) ? [] : warning));
    this.#postponed.clear();
    return warnings;
  }
}
