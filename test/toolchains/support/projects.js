import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import * as assert from "uvu/assert";
import { writeFiles } from "../../support/scratch.js";
import { environment, install, nodeBinary, onlineEnvironment, tool } from "./installs.js";

const PATIENCE_MS = 60_000;

export function tsconfig(compilerOptions = {}, rest = {}) {
  const defaults = {
    target: "es2022",
    module: "nodenext",
    lib: ["es2023", "webworker"],
    types: [],
    strict: true,
    experimentalDecorators: true,
    skipLibCheck: true,
    rootDir: "src",
    outDir: "out",
  };
  return { compilerOptions: { ...defaults, ...compilerOptions }, include: ["src"], ...rest };
}

/** Waits until `probe` gives what is expected, and otherwise fails with what it gave last. */
export async function eventually(probe, expected, context = () => "") {
  for (const deadline = Date.now() + PATIENCE_MS; ; await setTimeout(150)) {
    const actual = await probe();
    if (expected instanceof RegExp ? expected.test(actual) : actual === expected) return;
    if (Date.now() > deadline) assert.unreachable(`Expected ${expected}, but got ${actual}\n${context()}`);
  }
}

/** Whether a process, or one that it started, is running or waiting for a processor. */
function isBusy(pid) {
  const lines = execFileSync("ps", ["-A", "-o", "pid=,ppid=,state="], { encoding: "utf8" }).trim().split("\n");
  const processes = lines.map((line) => line.trim().split(/ +/));
  const isBusyFrom = ([id, , state]) =>
    /^[RD]/.test(state) || processes.some((each) => each[1] === id && isBusyFrom(each));
  return processes.some((each) => each[0] === String(pid) && isBusyFrom(each));
}

/** A tool starts to watch a moment after it has written its output, and on a busy machine a long moment. */
export async function settled({ pid }) {
  let idle = 0;
  await eventually(
    () => (idle = isBusy(pid) ? 0 : idle + 1),
    4,
    () => "The watcher never came to rest.",
  );
}

/** How many processes of TypeScript 7 a process has running. */
export function compilersOf(pid) {
  const processes = execFileSync("ps", ["-A", "-ww", "-o", "ppid=,args="], { encoding: "utf8" }).split("\n");
  return processes.filter((line) => parseInt(line) === pid && line.includes("--api")).length;
}

/** A folder in the install of one TypeScript, whose commands run on one version of Node. */
export class Project {
  constructor(files, { typescript = 7, node, tools = [] } = {}) {
    this.install = install(typescript);
    this.binary = nodeBinary(node);
    mkdirSync(join(this.install, "projects"), { recursive: true });
    this.folder = mkdtempSync(join(this.install, "projects/p"));
    this.write({ "package.json": { name: "app", type: "module" }, "tsconfig.json": tsconfig(), ...files });
    for (const name of tools) this.link(`node_modules/${name}`, tool(name));
  }

  path(name) {
    return join(this.folder, name);
  }

  write(files) {
    writeFiles(this.folder, Object.fromEntries(Object.entries(files).filter(([, content]) => content !== undefined)));
  }

  exists(name) {
    return existsSync(this.path(name));
  }

  read(name) {
    return readFileSync(this.path(name), "utf8");
  }

  /** The text of each file below a folder. */
  readAll(name) {
    const names = this.exists(name) ? readdirSync(this.path(name), { recursive: true }) : [];
    const files = names.filter((each) => each.includes(".")).sort();
    return Object.fromEntries(files.map((file) => [file, this.read(join(name, file))]));
  }

  link(name, target) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    symlinkSync(target, this.path(name), "junction");
  }

  /** The arguments that run a script of a package in this install. */
  bin(path, ...args) {
    return [join(this.install, "node_modules", path), ...args];
  }

  pixie(...args) {
    return this.bin("pixie-ts/dist/cli.js", ...args);
  }

  /** Runs Node, and gives its exit code and all that it printed. */
  attempt(args) {
    const options = { cwd: this.folder, env: environment, encoding: "utf8", timeout: PATIENCE_MS };
    const { status, stdout, stderr, error } = spawnSync(this.binary, args, options);
    if (error) throw new Error(`${args.join(" ")}: ${error.message}\n${stdout}${stderr}`);
    return { status, stdout, output: stdout + stderr };
  }

  /** Runs Node, which must succeed, and gives its standard output. */
  run(args) {
    const { status, stdout, output } = this.attempt(args);
    assert.is(status, 0, `${args.join(" ")} exited with ${status}:\n${output}`);
    return stdout.trim();
  }

  /** Runs a line as a user would in an npm script, which must succeed, and gives its standard output. */
  shell(line) {
    const { status, stdout, output } = this.attemptShell(line);
    assert.is(status, 0, `${line} exited with ${status}:\n${output}`);
    return stdout.trim();
  }

  attemptShell(line) {
    const folders = [dirname(this.binary), join(this.install, "node_modules/.bin"), environment.PATH];
    const env = { ...onlineEnvironment, PATH: folders.join(delimiter) };
    const options = { cwd: this.folder, env, shell: true, encoding: "utf8", timeout: 3 * PATIENCE_MS };
    const { status, stdout, stderr, error } = spawnSync(line, options);
    if (error) throw new Error(`${line}: ${error.message}\n${stdout}${stderr}`);
    return { status, stdout, output: stdout + stderr };
  }

  /** Keeps Node running for as long as `use` takes, which gets a function for all that it has printed. */
  async during(args, use) {
    const child = spawn(this.binary, args, { cwd: this.folder, env: environment });
    const exited = once(child, "exit");
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
    try {
      await use(() => output, child);
    } finally {
      child.kill();
      await exited;
    }
  }
}

/** A project that has only the files which a tool's own command makes in its folder. */
export function scaffolded(line, options) {
  const project = new Project({ "package.json": undefined, "tsconfig.json": undefined }, options);
  project.shell(line);
  return project;
}
