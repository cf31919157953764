import type { Options } from "pixie-ts/markers";
import { trace, type Logger } from "../ports.js";

export default ({ appName }: Options<Cradle>): Logger => ({
  info: (text) => void trace.push(`[${appName}] ${text}`),
});

declare global {
  interface Cradle {
    logger: Logger;
  }
}
