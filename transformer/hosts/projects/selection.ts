import { posix } from "node:path";
import picomatch from "picomatch";
import { SetupError } from "./installation.js";
import { TRANSFORMER, pluginEntryOf, type PluginEntry } from "./plugin-entry.js";

const CONFIG_DIR = "${configDir}";

/** One pattern of `include` or `exclude`. */
interface Pattern {
  readonly written: string;
  matches(fileName: string): boolean;
}

function hasUnpairedBrace(pattern: string): boolean {
  let depth = 0;
  for (const [brace] of pattern.matchAll(/[{}]/g)) {
    depth += brace === "{" ? 1 : -1;
    if (depth < 0) return true;
  }
  return depth > 0;
}

/** Why a pattern would not match what its author meant, and what to write. */
function faultOf(pattern: unknown): string | undefined {
  if (typeof pattern !== "string" || !pattern.trim()) return 'is not a pattern. Write one such as "src/vendor/**".';
  if (pattern !== pattern.trim()) return "starts or ends with a space. Remove it.";
  if (/^!|!\(/.test(pattern)) return 'is negated. List what to transform in "include", and what to leave in "exclude".';
  if (pattern.includes("\\")) return 'has a backslash. Separate folders with "/", also on Windows.';
  if (pattern.includes("|")) return 'has a "|". Write alternatives as "{one,other}".';
  if (hasUnpairedBrace(pattern)) return "has a brace with no partner. Add the other one.";
  if (/[^/{,]\*\*|\*\*[^/},]/.test(pattern)) return 'has "**" inside a name. Write "**/*" for any file at any depth.';
  if (/[*?{].*\/\.\.(\/|$)/.test(pattern)) return 'has ".." after a wildcard. Move it to the start.';
  if (pattern.lastIndexOf(CONFIG_DIR) > 0) return `has ${CONFIG_DIR} in the middle. Move it to the start.`;
  return undefined;
}

function compile(written: string, directory: string, configDirectory: string): Pattern {
  const isOfConfig = written.startsWith(CONFIG_DIR);
  const path = isOfConfig ? `./${written.slice(CONFIG_DIR.length)}` : written;
  // The folders before the first wildcard are a plain path, which may lead upwards or be absolute.
  const [, folders = "", rest] = /^([^*?{]*(?:\/|$))?(.*)$/s.exec(path)!;
  const from = /^(\/|[a-z]:\/)/i.test(folders) ? "" : isOfConfig ? configDirectory : directory;
  const base = posix.join(from, folders).replace(/\/$/, "");
  // Brackets are common in the names of routes, as in `app/(shop)/[id]`.
  const glob = rest.replace(/\/$/, "").replace(/[()[\]"]/g, "\\$&");
  const matchesBelow = picomatch(glob ? [glob, `${glob}/**`] : "**", { dot: true, noextglob: true });
  return {
    written,
    matches: (fileName) =>
      fileName.startsWith(`${base}/`) ? matchesBelow(fileName.slice(base.length + 1)) : !glob && fileName === base,
  };
}

function patternsOf(entry: PluginEntry, key: "include" | "exclude", configName: string): Pattern[] | undefined {
  const list = entry.settings[key];
  if (list === undefined || list === null) return undefined;
  const subject = `"${key}" of ${TRANSFORMER} in ${entry.fileName}`;
  if (!Array.isArray(list)) throw new SetupError(`The ${subject} must be an array, such as ["src/vendor/**"].`);
  if (key === "include" && !list.length)
    throw new SetupError(`The ${subject} is empty, so no file would be transformed. Add a pattern, or remove it.`);
  return list.map((pattern: unknown) => {
    const fault = faultOf(pattern);
    if (fault) throw new SetupError(`${JSON.stringify(pattern)}, in the ${subject}, ${fault}`);
    return compile(pattern as string, posix.dirname(entry.fileName), posix.dirname(configName));
  });
}

/** The files that the transformer may change, by the `include` and `exclude` of its entry in a tsconfig. */
export class Selection {
  readonly #entry: PluginEntry | undefined;
  readonly #include: Pattern[] | undefined;
  readonly #exclude: Pattern[] | undefined;

  /** `given` serves if the tsconfig has no entry: a program may call the transformer with settings of its own. */
  constructor(configName: string, given?: PluginEntry["settings"]) {
    const entry = (this.#entry = pluginEntryOf(configName) ?? (given && { fileName: configName, settings: given }));
    this.#include = entry && patternsOf(entry, "include", configName);
    this.#exclude = entry && patternsOf(entry, "exclude", configName);
  }

  equals(other: Selection): boolean {
    return JSON.stringify(this.#entry) === JSON.stringify(other.#entry);
  }

  /** The setting that keeps the transformer from a file, as a message names it. None if the file is selected. */
  ruleAgainst(fileName: string): string | undefined {
    const place = `${TRANSFORMER} in ${posix.basename(this.#entry?.fileName ?? "")}`;
    const excluding = this.#exclude?.find((pattern) => pattern.matches(fileName));
    if (excluding) return `${JSON.stringify(excluding.written)} in the "exclude" of ${place}`;
    const isIncluded = this.#include?.some((pattern) => pattern.matches(fileName)) ?? true;
    return isIncluded ? undefined : `the "include" of ${place}`;
  }
}
