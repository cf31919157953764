import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { PixieError, failure, messageOf } from "../../errors.js";
import { MAX_BYTES, checkSize } from "../limits.js";

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** What the file system threw, as an error of ours. */
export function unreadable(error: unknown, origin: string): PixieError {
  if (error instanceof PixieError) return error;
  const code = codeOf(error);
  const [problem, remedy] =
    code === "ENOENT" || code === "ENOTDIR"
      ? ["there is no such file or folder", "Check the path. A relative one starts at the working directory."]
      : code === "EACCES" || code === "EPERM"
        ? ["permission to read it is denied", "Let the user of this process read it."]
        : [`it cannot be read (${messageOf(error)})`, "Check the path."];
  return failure("SOURCE_UNREADABLE", problem, remedy, { origin, cause: error });
}

export async function readBytes(path: string): Promise<Buffer> {
  checkSize((await stat(path)).size, path);
  // A pipe has no size beforehand, so the read itself stops one byte past the limit.
  const chunks: Buffer[] = [];
  for await (const chunk of createReadStream(path, { end: MAX_BYTES })) chunks.push(chunk as Buffer);
  const bytes = Buffer.concat(chunks);
  checkSize(bytes.length, path);
  return bytes;
}
