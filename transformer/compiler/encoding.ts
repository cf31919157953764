import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";

function bytesOf(fileName: string): Buffer | undefined {
  try {
    return readFileSync(fileName);
  } catch {
    return undefined;
  }
}

/** A tool that did not know of the first byte-order mark may have added another. */
export function withoutMarks(text: string): string {
  return text.replace(/^\uFEFF+/, "");
}

function decode(bytes: Buffer): string {
  const isLittleEndian = bytes[0] === 0xff && bytes[1] === 0xfe;
  const isBigEndian = bytes[0] === 0xfe && bytes[1] === 0xff;
  if (!isLittleEndian && !isBigEndian) return withoutMarks(bytes.toString());
  const pairs = bytes.subarray(0, bytes.length - (bytes.length % 2));
  return withoutMarks(new TextDecoder("utf-16le").decode(isBigEndian ? pairs.swap16() : pairs));
}

/** A file as the compilers read it: UTF-16 if a byte-order mark says so, or else UTF-8, with U+FFFD for what is not. */
export function readSource(fileName: string): string | undefined {
  const bytes = bytesOf(fileName);
  return bytes && decode(bytes);
}

const TWO_MARKS = Buffer.from("\uFEFF\uFEFF");

/**
 * The text of a file that is not plain UTF-8. TypeScript 7 counts positions in the bytes that it read, and its client
 * decodes those bytes in another way, so such a file must be handed to it as text.
 */
export function readIfIrregular(fileName: string): string | undefined {
  const bytes = bytesOf(fileName);
  const isPlain = !bytes || (isUtf8(bytes) && !bytes.subarray(0, TWO_MARKS.length).equals(TWO_MARKS));
  return isPlain ? undefined : decode(bytes);
}
