import picocolors from "picocolors";

export type Colors = ReturnType<typeof picocolors.createColors>;

/** The library's own test would also colour the logs of CI, and every pipe on Windows. */
export function colorsFor(stream: NodeJS.WriteStream): Colors {
  return picocolors.createColors(!!stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb");
}

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** What is invisible, turns the direction of text, or is a command to the terminal. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu;

function escape(character: string): string {
  return ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Text on one line, with nothing unprintable in it. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, escape);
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
