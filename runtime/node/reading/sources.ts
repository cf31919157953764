import { stat } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { failure } from "../../errors.js";
import { decode, needsGuess } from "./decoding.js";
import type { Entry, Findings, Source } from "../entries.js";
import { readEnvFile } from "./env-file.js";
import { codeOf, readBytes } from "./files.js";
import { readFolder } from "./folder.js";
import { readJsonFile } from "./json-file.js";
import { checkKey, checkLines } from "../limits.js";
import { readPropertiesFile } from "./properties-file.js";
import { readYamlFile } from "./yaml-file.js";

const READERS = { properties: readPropertiesFile, json: readJsonFile, yaml: readYamlFile, env: readEnvFile };

const OPTIONAL = "optional:";

/** The path of a source, without the `optional:` that lets it be missing. */
export function pathIn(source: string): string {
  return source.startsWith(OPTIONAL) ? source.slice(OPTIONAL.length) : source;
}

function formatOf(path: string): keyof typeof READERS {
  const name = basename(path).toLowerCase();
  const format = /\.(properties|json|env)$/.exec(name)?.[1] ?? /^\.(env)\./.exec(name)?.[1];
  if (format) return format as keyof typeof READERS;
  if (/\.ya?ml$/.test(name)) return "yaml";
  throw failure(
    "SOURCE_UNREADABLE",
    "its name does not tell its format",
    "End the name with .properties, .json, .yaml or .env. For a file that holds one value, give its folder.",
    { origin: path },
  );
}

function isMissing(path: string): Promise<boolean> {
  return stat(path).then(
    () => false,
    (error: unknown) => codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR",
  );
}

/** The entries of a file or a folder, in order. It throws if the source as a whole cannot be read. */
export async function readSource(given: string, position: number, findings: Findings): Promise<Entry[]> {
  // A URL can be marked as optional only as text.
  const path = given.startsWith(`${OPTIONAL}file://`) ? fileURLToPath(pathIn(given)) : pathIn(given);
  if (path !== given && (await isMissing(path))) return [];
  if ((await stat(path)).isDirectory()) {
    return readFolder({ format: "folder", path, base: resolve(path), position }, findings);
  }
  const format = formatOf(path);
  const bytes = await readBytes(path);
  const source: Source = {
    format,
    path,
    base: dirname(resolve(path)),
    position,
    hasGuessedEncoding: needsGuess(bytes),
  };
  const text = decode(bytes, path, findings);
  checkLines(text, path);
  const entries = await READERS[format](text, source, findings);
  for (const { key, origin } of entries) checkKey(key, origin);
  return entries;
}
