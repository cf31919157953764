import { isUtf8 } from "node:buffer";
import { accessSync, constants, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { SetupError } from "../../../transformer/hosts/projects/installation.js";

/** A file's text, and the way back to bytes that leaves all but the inserted text as it was. */
export interface TextFile {
  readonly path: string;
  /** Without the byte-order mark. */
  readonly text: string;
  encode(text: string): Buffer;
}

function decode(bytes: Buffer): Omit<TextFile, "path"> {
  const mark = bytes.length % 2 ? "" : bytes.toString("hex", 0, 2);
  const inUtf16 = (text: string): Buffer => Buffer.from(`\uFEFF${text}`, "utf16le");
  if (mark === "fffe") return { text: bytes.toString("utf16le", 2), encode: inUtf16 };
  if (mark === "feff") return { text: bytes.swap16().toString("utf16le", 2), encode: (text) => inUtf16(text).swap16() };
  const start = bytes.subarray(0, bytes.toString("hex", 0, 3) === "efbbbf" ? 3 : 0);
  // Latin-1 gives every byte back, whichever code page it was meant in.
  const encoding = isUtf8(bytes) ? "utf8" : "latin1";
  return {
    text: bytes.toString(encoding, start.length),
    encode: (text) => Buffer.concat([start, Buffer.from(text, encoding)]),
  };
}

export function readTextFile(path: string): TextFile {
  try {
    return { path, ...decode(readFileSync(path)) };
  } catch (cause) {
    throw new SetupError(`Cannot read ${path}: ${(cause as Error).message}`, { cause });
  }
}

/** Writes every file, or none if one of them may not be written. */
export function writeAll(contents: ReadonlyMap<string, Buffer>): void {
  const nearestThatExists = (path: string): string => (existsSync(path) ? path : nearestThatExists(dirname(path)));
  try {
    for (const path of contents.keys()) accessSync(nearestThatExists(path), constants.W_OK);
    for (const path of contents.keys()) mkdirSync(dirname(path), { recursive: true });
    for (const [path, bytes] of contents) writeFileSync(path, bytes);
  } catch (cause) {
    throw new SetupError(`Cannot write the changes: ${(cause as Error).message}`, { cause });
  }
}
