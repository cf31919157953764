import { execSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";

export const benchmarks = join(import.meta.dirname, "..");
export const root = join(benchmarks, "..");
/** Everything generated. Git ignores it, and it is safe to delete. */
export const out = join(benchmarks, "out");

export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** Writes files below a folder. Anything but text is written as JSON. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
}

/** Makes `target` the package of that name for all that is below `folder`. */
export function linkPackage(folder, name, target) {
  const link = join(folder, "node_modules", name);
  mkdirSync(dirname(link), { recursive: true });
  rmSync(link, { force: true });
  symlinkSync(target, link, "junction");
}

export function pinnedNode() {
  const folder = join(benchmarks, "node_modules/node");
  const node = join(folder, readManifest(folder).bin.node);
  if (existsSync(node)) return node;
  throw new Error(`${node} is missing, as it is when npm may not run install scripts. Name another with --node.`);
}

function isOlder(file, sources) {
  return !existsSync(file) || sources.some((source) => statSync(source).mtimeMs > statSync(file).mtimeMs);
}

/** Installs the peers and builds the package, if either is missing or out of date. */
export function prepareWorkspace() {
  // Standard output is kept for the report.
  const stdio = ["ignore", process.stderr, process.stderr];
  if (isOlder(join(benchmarks, "node_modules/.package-lock.json"), [join(benchmarks, "package-lock.json")])) {
    execSync("npm ci --loglevel=warn", { cwd: benchmarks, stdio });
  }
  const sources = ["runtime", "transformer", "cli"]
    .map((name) => join(root, name))
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)));
  if (isOlder(join(root, "dist/index.js"), sources)) execSync("npm run build", { cwd: root, stdio });
  linkPackage(benchmarks, "pixie-ts", root);
  mkdirSync(out, { recursive: true });
}
