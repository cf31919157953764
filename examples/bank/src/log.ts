import type { Options } from "pixie-ts/markers";
import type { Dependencies } from "./dependencies.ts";

/** Nothing declares this. It is auto-created for whatever asks for its result. */
export const makeLog = ({ prefix = "bank" }: Options<Dependencies>) => ({
  info: (text: string) => console.log(`${prefix}: ${text}`),
});
