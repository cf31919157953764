import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deployment } from "../node/app.js";
import { root } from "../support/scratch.js";

export const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** The command as it is installed for the application, seen from the folder of a deployment. */
const bin = join("../node_modules/pixie-ts", manifest.bin.pixie);

/** It only keeps a command that hangs from hanging the tests. */
const deadline = { timeout: 60_000, killSignal: "SIGKILL" };

/** The test runner forces colour, which `console.log` in the application would obey. */
const inherited = { ...process.env, FORCE_COLOR: undefined };

/** Runs the command to its end, in a new folder that holds the files. */
export function pixie(line, files = {}, { env, nodeArgs = [] } = {}) {
  const args = Array.isArray(line) ? line : line.split(" ").filter(Boolean);
  const { status, stdout, stderr } = spawnSync(process.execPath, [...nodeArgs, bin, ...args], {
    cwd: deployment(files),
    env: { ...inherited, ...env },
    encoding: "utf8",
    maxBuffer: Infinity,
    ...deadline,
  });
  return { status, stdout, stderr };
}

/** Starts the command. `printed` waits for some output, and `ended` for the end. */
export function start(line, files, { launcher = [], ...options } = {}) {
  const [program, ...args] = [...launcher, process.execPath, bin, ...line.split(" ")];
  const child = spawn(program, args, {
    cwd: deployment(files),
    ...options,
    env: inherited,
    ...deadline,
  });
  const output = { stdout: "", stderr: "" };
  for (const name of Object.keys(output)) child[name].on("data", (chunk) => (output[name] += chunk));
  const ended = once(child, "close").then(([status, signal]) => ({ status, signal, ...output }));
  async function printed(text) {
    while (!output.stdout.includes(text)) {
      const result = await Promise.race([once(child.stdout, "data"), ended]);
      if (!Array.isArray(result)) throw new Error(`It ended without printing "${text}": ${JSON.stringify(result)}`);
    }
  }
  return { child, printed, ended };
}
