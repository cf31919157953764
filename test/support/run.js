import { spawnSync } from "node:child_process";
import { join } from "node:path";

/** Runs a script of a compiled project, and gives what it printed, errors included. */
export function outputOf(folder, script) {
  const { stdout, stderr } = spawnSync(process.execPath, [join(folder, "out", script)], {
    encoding: "utf8",
    env: { ...process.env, FORCE_COLOR: undefined },
  });
  return (stdout + stderr).trim();
}
