import { readdir, readlink, stat } from "node:fs/promises";
import { join } from "node:path";
import { decode } from "./decoding.js";
import type { Entry, Findings, Source } from "./entries.js";
import { codeOf, readBytes, unreadable } from "./files.js";
import { checkCount, checkSize } from "./limits.js";

/** Kubernetes updates all the keys of a volume at once, by pointing this link at a new folder. */
function versionOf(folder: string): Promise<string | undefined> {
  return readlink(join(folder, "..data")).catch(() => undefined);
}

async function readFiles(folder: string, isVersioned: boolean): Promise<Map<string, Buffer>> {
  const names = (await readdir(folder)).filter((name) => !name.startsWith(".")).sort();
  checkCount(names.length, folder);
  const files = new Map<string, Buffer>();
  let total = 0;
  for (const name of names) {
    const path = join(folder, name);
    try {
      const stats = await stat(path);
      if (!stats.isFile()) continue;
      checkSize((total += stats.size), folder);
      files.set(name, await readBytes(path));
    } catch (error) {
      // The link of a removed key outlives its file for a moment.
      if (!isVersioned || codeOf(error) !== "ENOENT") throw unreadable(error, path);
    }
  }
  return files;
}

/** Reads a folder that has a file for each key. Hidden files and folders within it are left out. */
export async function readFolder(source: Source, findings: Findings): Promise<Entry[]> {
  const version = await versionOf(source.path);
  const files = await readFiles(source.path, version !== undefined);
  // A user name from before an update must not be paired with a password from after it.
  if (version !== (await versionOf(source.path))) return readFolder(source, findings);

  return [...files].map(([key, bytes]): Entry => {
    const file = join(source.path, key);
    const value = decode(bytes, file, findings).replace(/(\r\n|\n|\r)$/, "");
    const variable = key.includes(".") ? undefined : key;
    return { kind: "property", key, value, variable, origin: file, file, source, written: ["", value], secret: true };
  });
}
