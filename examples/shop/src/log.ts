import { pino, type Logger } from "pino";
import { Component, Factory, Param, Scoped, type Borrowed } from "pixie-ts";

/** The `Logger` that a singleton gets. */
export class RootLog {
  @Factory
  static open(@Param level: string = "info"): Logger {
    return pino({ level, base: null });
  }
}

/** The `Logger` that a request's components get. `requestId` is an argument of the maker. */
@Scoped
export class RequestLog {
  /** It is `Borrowed`, since a child is only a view of the root, and not the scope's to dispose. */
  @Factory
  static of(@Component root: Logger, @Param requestId: string): Borrowed<Logger> {
    return root.child({ requestId });
  }
}
