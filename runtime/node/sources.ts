import { stat } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { failure } from "../errors.js";
import { decode } from "./decoding.js";
import type { Entry, Findings, Source } from "./entries.js";
import { readEnvFile } from "./env-file.js";
import { readBytes } from "./files.js";
import { readFolder } from "./folder.js";
import { readJsonFile } from "./json-file.js";
import { checkKey, checkLines } from "./limits.js";
import { readPropertiesFile } from "./properties-file.js";

const READERS = { properties: readPropertiesFile, json: readJsonFile, env: readEnvFile };

function formatOf(path: string): keyof typeof READERS {
  const name = basename(path).toLowerCase();
  const format = /\.(properties|json|env)$/.exec(name)?.[1] ?? /^\.(env)\./.exec(name)?.[1];
  if (format) return format as keyof typeof READERS;
  throw failure(
    "SOURCE_UNREADABLE",
    "its name does not tell its format",
    "End the name with .properties, .json or .env. For a file that holds one value, give its folder.",
    { origin: path },
  );
}

/** The entries of a file or a folder, in order. It throws if the source as a whole cannot be read. */
export async function readSource(
  path: string,
  position: number,
  findings: Findings,
  prefix?: string,
): Promise<Entry[]> {
  if ((await stat(path)).isDirectory()) {
    return readFolder({ format: "folder", path, base: resolve(path), position }, findings);
  }
  const format = formatOf(path);
  const source: Source = { format, path, base: dirname(resolve(path)), position };
  const text = decode(await readBytes(path), path, findings);
  checkLines(text, path);
  const entries = READERS[format](text, source, findings, prefix);
  for (const { key, origin } of entries) checkKey(key, origin);
  return entries;
}
