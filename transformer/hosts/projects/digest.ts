import { createHash } from "node:crypto";
import type { FileAnalysis } from "../../analysis/result.js";

/** Equal digests mean equal results for equal texts, in any process. */
export function digestOf(analysis: FileAnalysis): string {
  return createHash("sha256").update(JSON.stringify(analysis)).digest("base64url");
}
