import { ChildProcess, execFileSync } from "node:child_process";
import { closeSync, constants, mkdtempSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** The undocumented method through which `child_process.spawn` starts every process. */
interface Spawning {
  spawn(this: ChildProcess, options: { stdio?: unknown }): unknown;
}

interface Pipe {
  readonly reader: number;
  readonly writer: number;
}

/** A pipe whose ends block, as plain file descriptors. */
function openPipe(): Pipe {
  const folder = mkdtempSync(join(tmpdir(), "pixie-"));
  try {
    const path = join(folder, "pipe");
    execFileSync("mkfifo", [path]);
    // Either end waits to open until the other is there.
    const bothEnds = openSync(path, constants.O_RDWR);
    const pipe = { reader: openSync(path, constants.O_RDONLY), writer: openSync(path, constants.O_WRONLY) };
    closeSync(bothEnds);
    return pipe;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** As much of one of Node's sockets as the client uses. */
function streamOver(fd: number): object {
  let isOpen = true;
  const destroy = (): void => {
    if (isOpen) closeSync(fd);
    isOpen = false;
  };
  return { _handle: { fd }, pause() {}, unref() {}, destroy };
}

/**
 * TypeScript 7's client reads the file descriptors of its process from a private field of Node's streams, which Bun's
 * lack. On Bun, this gives the process that `start` spawns streams that have the field. Windows has another channel.
 */
export function withNodePipes<T>(start: () => T): T {
  if (!process.versions.bun || process.platform === "win32") return start();
  const [input, output] = [openPipe(), openPipe()];
  const prototype = ChildProcess.prototype as unknown as Spawning;
  const { spawn } = prototype;
  prototype.spawn = function (options) {
    const result = spawn.call(this, { ...options, stdio: [input.reader, output.writer, "inherit"] });
    Object.defineProperty(this, "stdin", { value: streamOver(input.writer) });
    Object.defineProperty(this, "stdout", { value: streamOver(output.reader) });
    return result;
  };
  try {
    return start();
  } finally {
    prototype.spawn = spawn;
    closeSync(input.reader);
    closeSync(output.writer);
  }
}
