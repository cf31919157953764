import { existsSync, statSync } from "node:fs";
import { posix, resolve, sep } from "node:path";

/** A path as the compilers write it: absolute, with forward slashes. */
export function compilerPath(path: string): string {
  return resolve(path).replaceAll(sep, "/");
}

/** Whether a file of a program holds code, and not just declarations or data. */
export function isSource(fileName: string): boolean {
  return !/\.d(\.[^./]+)?\.ts$|\.d\.[cm]ts$|\.json$/.test(fileName);
}

export function isTypeScript(fileName: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(fileName) && isSource(fileName);
}

export function isInstalled(fileName: string): boolean {
  return fileName.includes("/node_modules/");
}

/** Bundlers do not watch installed packages either. TypeScript 7 may name its own libraries by URL. */
export function isWatchable(fileName: string): boolean {
  return !isInstalled(fileName) && !/^\w+:\/\//.test(fileName);
}

/** The files of that name in a folder and the folders above it, nearest first. */
export function* filesAbove(directory: string, name: string): Generator<string, undefined> {
  for (let above = directory; ; above = posix.dirname(above)) {
    const candidate = posix.join(above, name);
    if (existsSync(candidate)) yield candidate;
    if (above === posix.dirname(above) || posix.dirname(above) === ".") return;
  }
}

/** File systems keep times coarsely: a file this young may be written again without a new time. */
const SETTLING_MS = 50;

/** A value that differs after any write. It is `NaN`, which equals nothing, if one may have come since `readAt`. */
export function stampOf(fileName: string, readAt: number): number | undefined {
  try {
    const stats = statSync(fileName, { throwIfNoEntry: false });
    return stats && (stats.ctimeMs > readAt - SETTLING_MS ? NaN : stats.ctimeMs + stats.size);
  } catch {
    return undefined;
  }
}
