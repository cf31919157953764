import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { benchmarks, out } from "./workspace.js";

const TIMEOUT_MS = 300_000;
let settings;

export function configureProcesses({ node, profile }) {
  settings = { node, flags: profile ? ["--cpu-prof", `--cpu-prof-dir=${join(out, "profiles")}`] : [] };
}

/** Runs the Node.js under measurement and returns what it prints. It throws if the process fails. */
export function runNode(args, cwd) {
  const options = { cwd, encoding: "utf8", timeout: TIMEOUT_MS, maxBuffer: Infinity };
  const { error, status, signal, stdout, stderr } = spawnSync(settings.node, args, options);
  if (error) throw error;
  if (status !== 0) throw new Error(`The process ended with ${signal ?? status}\n${stdout}${stderr}`);
  return stdout.trim();
}

/** Runs a script of trials/, which prints its figures as JSON on its last line. */
export function runTrial(script, args, cwd) {
  const printed = runNode([...settings.flags, "--expose-gc", join(benchmarks, "trials", script), ...args], cwd);
  return JSON.parse(printed.split("\n").at(-1));
}

/** The nanoseconds that a whole command takes. */
export function timeCommand(args, cwd) {
  const start = process.hrtime.bigint();
  runNode([...settings.flags, ...args], cwd);
  return Number(process.hrtime.bigint() - start);
}
