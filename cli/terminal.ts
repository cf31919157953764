import picocolors from "picocolors";
import { printable } from "../runtime/errors.js";

export type Colors = ReturnType<typeof picocolors.createColors>;

/** The library's own test would also colour the logs of CI, and every pipe on Windows. */
export function colorsFor(stream: NodeJS.WriteStream): Colors {
  return picocolors.createColors(!!stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb");
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}...` : text;
}

export function printLines(lines: readonly string[], stream: NodeJS.WriteStream = process.stdout): void {
  if (lines.length) stream.write(`${lines.join("\n")}\n`);
}

export function printJson(value: unknown): void {
  // JSON.stringify leaves U+009B and the marks of direction raw. Their escapes read back as the same text.
  printLines(JSON.stringify(value, null, 2).split("\n").map(printable));
}

/** Runs the user's code with what it prints sent to stderr, so that stdout holds only the command's result. */
export async function withStdoutReserved<T>(work: () => Promise<T>): Promise<T> {
  const { write } = process.stdout;
  process.stdout.write = process.stderr.write.bind(process.stderr);
  try {
    return await work();
  } finally {
    process.stdout.write = write;
  }
}

/** A reader such as `head` may leave early. */
export function ignoreClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
    });
  }
}

/** Ends the process once its output is written: `process.exit` alone cuts a pipe short. */
export async function exit(code: number): Promise<never> {
  for (const stream of [process.stdout, process.stderr]) await new Promise((resolve) => stream.write("", resolve));
  process.exit(code);
}
