import type { Borrowed, Options, Scoped } from "pixie-ts/markers";
import type { Logger } from "../ports.js";

export default ({ logger, requestId }: Options<Cradle>): Scoped<Borrowed<Logger>> => ({
  info: (text) => logger.info(`${requestId}: ${text}`),
});

declare global {
  interface Cradle {
    requestLogger: Logger;
  }
}
