import { isUtf8 } from "node:buffer";
import { failure, type PixieError } from "../../errors.js";
import { splitLines, Findings, type Source } from "../entries.js";
import { checkLines } from "../limits.js";

/** Bytes 0x80 to 0x9F, where it differs from Latin-1. Some releases of Node's own decoder leave them as they are. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function badEncoding(problem: string, origin: string): PixieError {
  return failure("INVALID_ENCODING", problem, "Save it as UTF-8.", { origin });
}

/** Bytes that are Windows-1252, but not as any Western language writes it. */
const MISREADINGS: readonly [bytes: RegExp, problem: string][] = [
  [/[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\xbf]{2}/, "this line looks like UTF-8, but the file as a whole is not"],
  [/[\x80-\xff]{4}/, "this line looks like another code page"],
];

/** The lines of a file, with one character for each byte. */
function rawLines(bytes: Buffer, path: string): string[] {
  const text = bytes.toString("latin1");
  checkLines(text, path);
  return splitLines(text);
}

function fromUtf16(bytes: Buffer, isBigEndian: boolean, path: string): string {
  if (bytes.length % 2) throw badEncoding("it is marked as UTF-16, but ends in the middle of a character", path);
  return (isBigEndian ? bytes.swap16() : bytes).toString("utf16le", 2);
}

function fromWindows1252(bytes: Buffer, path: string, findings: Findings): string {
  const lines = rawLines(bytes, path);
  for (const [pattern, problem] of MISREADINGS) {
    const line = lines.findIndex((text) => pattern.test(text)) + 1;
    if (!line) continue;
    findings.warnings.push(badEncoding(`${problem}, and it is read as Windows-1252`, `${path}:${line}`));
    break;
  }
  const units = Buffer.alloc(bytes.length * 2);
  bytes.forEach((byte, index) => {
    units.writeUInt16LE(byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte, index * 2);
  });
  return units.toString("utf16le");
}

function byMark(bytes: Buffer, path: string): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (start === "fffe0000" || start === "0000feff") throw badEncoding("it is in UTF-32", path);
  if (/^(fffe|feff)/.test(start)) return fromUtf16(bytes, start.startsWith("feff"), path);
  if (!start.startsWith("efbbbf")) return undefined;
  if (isUtf8(bytes)) return bytes.toString("utf8", 3);
  const line = rawLines(bytes, path).findIndex((text) => !isUtf8(Buffer.from(text, "latin1"))) + 1;
  throw badEncoding("the file is marked as UTF-8, but this line is not", `${path}:${line}`);
}

/** The text of a file: as its byte-order mark says, else UTF-8 if it is that, else Windows-1252. It holds no NUL. */
export function decode(bytes: Buffer, path: string, findings: Findings): string {
  const marked = byMark(bytes, path);
  if (marked === undefined ? bytes.includes(0) : marked.includes("\0")) {
    throw badEncoding("it holds NUL bytes, so it is binary, or UTF-16 without a byte-order mark", path);
  }
  return marked ?? (isUtf8(bytes) ? bytes.toString() : fromWindows1252(bytes, path, findings));
}

/** Whether `decode` would fall back on Windows-1252. */
export function needsGuess(bytes: Buffer): boolean {
  return !/^(fffe|feff|efbbbf)/.test(bytes.toString("hex", 0, 3)) && !isUtf8(bytes);
}

/** Text in Windows-1252 has no control characters and no unassigned bytes, and is mostly ASCII. */
function looksBinary(bytes: Buffer): boolean {
  let high = 0;
  for (const byte of bytes) {
    const isControl = byte < 0x20 ? !"\t\r\n".includes(String.fromCharCode(byte)) : byte === 0x7f;
    if (isControl || WINDOWS_1252.charCodeAt(byte - 0x80) === byte) return true;
    if (byte >= 0x80) high++;
  }
  return high > 4 && high > bytes.length / 3;
}

/** The text of a file that holds one value. That may well be a key or a keystore, which must not pass for text. */
export function decodeValue(bytes: Buffer, path: string, findings: Findings): string {
  const isGuess = needsGuess(bytes);
  if (isGuess && looksBinary(bytes)) {
    const remedy = "Save text as UTF-8. Give binary data in Base64, or give the parameter the file's path.";
    throw failure("INVALID_ENCODING", "it is binary, or text in an unknown encoding", remedy, { origin: path });
  }
  const text = decode(bytes, path, new Findings());
  if (isGuess) findings.warnings.push(badEncoding("it is not UTF-8, and is read as Windows-1252", path));
  return text;
}

/** In Shift JIS, GBK and Big5, the second byte of a character may be that of a backslash. */
export function codePageRemedy(source: Source, line: string): string | undefined {
  const isSuspect = source.hasGuessedEncoding && /[^\0-\x7f]\\/.test(line);
  return isSuspect
    ? "The file is not UTF-8, and this backslash may be half of a character. Save it as UTF-8."
    : undefined;
}
