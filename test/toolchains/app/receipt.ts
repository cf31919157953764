import type { Param } from "pixie-ts/markers";

export default function (footer: Param<string> = "thanks") {
  return { footer };
}
