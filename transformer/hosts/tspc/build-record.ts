import { existsSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";

/** The digest of the analysis with which each file was last emitted, by its path from the record's folder. */
export type Digests = Record<string, string>;

/** The compiler ignores a key of its `.tsbuildinfo` that it does not know, and drops it when it writes the file. */
const KEY = "pixie";

/** The digests in a `.tsbuildinfo`. None if there is no such file, in which case the compiler emits everything. */
export function readDigests(path: string): Digests | undefined {
  if (!existsSync(path)) return undefined;
  try {
    return (JSON.parse(readFileSync(path, "utf8")) as { [KEY]?: Digests })[KEY] ?? {};
  } catch {
    return {};
  }
}

/**
 * Adds the digests to the record that the compiler has just written, and spoils the hashes of some sources, so that the
 * next build takes those for changed. A record of a form in which that cannot be done is deleted.
 */
export function amendRecord(path: string, digests: Digests, hashes: readonly string[]): void {
  if (!existsSync(path)) return;
  const { atimeMs, mtimeMs } = statSync(path);
  const text = readFileSync(path, "utf8");
  // A build that is not incremental leaves a record with no hashes, and the next one emits everything.
  if (!text.includes('"fileInfos"') && text.includes('"root"')) return;
  if (!hashes.every((hash) => text.includes(`"${hash}`))) return rmSync(path);
  const spoiled = hashes.reduce((result, hash) => result.replaceAll(`"${hash}"`, `"${hash}~"`), text);
  writeFileSync(path, JSON.stringify({ ...(JSON.parse(spoiled) as object), [KEY]: digests }));
  // `--build` compares this time with those of the sources.
  utimesSync(path, atimeMs / 1000, mtimeMs / 1000);
}
