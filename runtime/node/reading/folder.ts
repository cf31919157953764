import { readdir, readlink, stat } from "node:fs/promises";
import { join } from "node:path";
import { PixieError, UnknownPropertyError, failure } from "../../errors.js";
import { decodeValue } from "./decoding.js";
import { Findings, type Entry, type Source } from "../entries.js";
import { codeOf, readBytes, unreadable } from "./files.js";
import { checkCount, checkSize } from "../limits.js";

/** Kubernetes updates all the keys of a volume at once, by pointing this link at a new folder. */
const DATA = "..data";

/** Folders that platforms put beside the secrets of an application. */
const FOREIGN = new Set(["kubernetes.io", "eks.amazonaws.com", "lost+found"]);

/** Subfolders may hold anything, and links may lead in a circle. Past these, they are left unread with a warning. */
const MAX_NESTED_ITEMS = 1000;
const MAX_NESTED_DEPTH = 8;

/** A file, by the names that lead to it from the folder. Only a nested one can have an error for its content. */
interface Item {
  readonly names: readonly string[];
  readonly content: Buffer | PixieError;
}

function versionOf(folder: string): Promise<string | undefined> {
  return readlink(join(folder, DATA)).catch(() => undefined);
}

async function visibleNames(folder: string): Promise<string[]> {
  return (await readdir(folder)).filter((name) => !name.startsWith(".")).sort();
}

/** One reading of a folder. It is of use only if `..data` has stayed the same throughout. */
class Snapshot {
  readonly items: Item[] = [];
  readonly warnings: PixieError[] = [];
  #bytes: number = 0;
  #nestedBytes: number = 0;
  #nestedItems: number = 0;

  constructor(
    readonly folder: string,
    readonly isVersioned: boolean,
  ) {}

  async read(): Promise<void> {
    const paths = await this.#list();
    checkCount(paths.size, this.folder);
    for (const [name, path] of paths) {
      try {
        const stats = await stat(path);
        if (stats.isDirectory() && !FOREIGN.has(name)) await this.#readNested([name], path);
        if (!stats.isFile()) continue;
        checkSize((this.#bytes += stats.size), this.folder);
        this.items.push({ names: [name], content: await readBytes(path) });
      } catch (error) {
        // The link of a removed key outlives its file for a moment.
        if (!this.isVersioned || codeOf(error) !== "ENOENT") throw unreadable(error, join(this.folder, name));
      }
    }
  }

  /** The path of each name, in order. The kubelet links a new key only after it has swapped `..data`. */
  async #list(): Promise<Map<string, string>> {
    const data = join(this.folder, DATA);
    const unlinked = this.isVersioned ? await visibleNames(data).catch(() => []) : [];
    const paths = new Map(unlinked.map((name) => [name, join(data, name)]));
    for (const name of await visibleNames(this.folder)) paths.set(name, join(this.folder, name));
    return new Map([...paths.keys()].sort().map((name) => [name, paths.get(name)!]));
  }

  /** It never throws: what is in a subfolder may be none of the application's business. */
  async #readNested(names: readonly string[], path: string): Promise<void> {
    const origin = join(this.folder, ...names);
    try {
      const stats = await stat(path);
      if (stats.isFile()) {
        checkSize((this.#nestedBytes += stats.size), origin, "the files in the subfolders are");
        this.items.push({ names, content: await readBytes(path) });
      } else if (stats.isDirectory()) {
        const below = await visibleNames(path);
        if (names.length > MAX_NESTED_DEPTH || this.#nestedItems + below.length > MAX_NESTED_ITEMS) {
          const problem = "it is not read, since subfolders are limited to 1,000 items and a depth of 8";
          this.warnings.push(failure("SOURCE_TOO_LARGE", problem, "Move it out of the folder.", { origin }));
          return;
        }
        this.#nestedItems += below.length;
        for (const name of below) await this.#readNested([...names, name], join(path, name));
      }
    } catch (error) {
      this.items.push({ names, content: unreadable(error, origin) });
    }
  }
}

function entryOf({ names, content }: Item, source: Source): Entry {
  const file = join(source.path, ...names);
  const key = names.join(".");
  const variable = key.includes(".") ? undefined : key;
  const common = { kind: "property", key, origin: file, file, source, secret: true, isVerbatim: true } as const;
  const isNested = names.length > 1 || content instanceof PixieError;
  const findings = new Findings();
  try {
    if (content instanceof PixieError) throw content;
    const value = decodeValue(content, file, findings).replace(/(\r\n|\n|\r)$/, "");
    return { ...common, variable, isNested, value, written: ["", value], guess: findings.warnings.at(0) };
  } catch (fault) {
    if (!(fault instanceof PixieError)) throw fault;
    return { ...common, variable, isNested, value: "", written: ["", ""], fault };
  }
}

/** The warning for a nested or a binary file that no parameter takes. */
export function skipped({ origin, key, isNested, fault }: Entry): PixieError {
  const reason = fault?.code === "INVALID_ENCODING" ? "it is not text, and " : "";
  return new UnknownPropertyError(
    `${reason}no parameter takes ${isNested ? `it as "${key}"` : "it"}, so it is skipped`,
    "Mount it elsewhere, or name it after a component and one of its parameters.",
    { origin },
  );
}

/** Reads a folder that has a file for each key. Hidden files are left out. */
export async function readFolder(source: Source, findings: Findings): Promise<Entry[]> {
  const version = await versionOf(source.path);
  const snapshot = new Snapshot(source.path, version !== undefined);
  await snapshot.read();
  // A user name from before an update must not be paired with a password from after it.
  if (version !== (await versionOf(source.path))) return readFolder(source, findings);
  for (const warning of snapshot.warnings) findings.warnings.push(warning);
  return snapshot.items.map((item) => entryOf(item, source));
}
