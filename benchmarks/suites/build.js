import assert from "node:assert/strict";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { runNode, timeCommand } from "../harness/processes.js";
import { readManifest, root } from "../harness/workspace.js";
import { SERVICES, project } from "../programs/project.js";

const tspc = { typescript: "typescript", command: [join(root, "node_modules/ts-patch/bin/tspc.js")] };
const tsc7 = { typescript: "typescript-7", command: [join(root, "node_modules/typescript-7/bin/tsc")] };
const pixieBuild = { ...tsc7, command: [join(root, readManifest(root).bin.pixie), "build"] };
const FILES = String(2 * SERVICES);

export default {
  cases: [FILES],
  contenders: [
    { name: "tspc-empty-plugin", role: "baseline", ...tspc, transform: "./nothing.cjs" },
    { name: "tspc-pixie", role: "ours", ...tspc, transform: "pixie-ts/transformer" },
    { name: "tsc-7", role: "baseline", ...tsc7 },
    { name: "pixie-build-7", role: "ours", ...pixieBuild },
  ],
  metrics: [{ key: "time", title: "A full build, by number of files", unit: "time", against: "tspc-empty-plugin" }],

  prepare(_files, contender) {
    const folder = project(`build/${contender.name}`, contender);
    return () => {
      rmSync(join(folder, "out"), { recursive: true, force: true });
      const time = timeCommand(contender.command, folder);
      assert.equal(readdirSync(join(folder, "out")).length, 2 * SERVICES + 1);
      if (contender.role === "ours") assert.equal(runNode(["out/main.js"], folder), String(SERVICES));
      return { time };
    };
  },

  targets: (results) => [
    results.versus("Build", "time", FILES, "tspc-pixie", "tspc-empty-plugin", 1.15),
    results.versus("Build", "time", FILES, "pixie-build-7", "tsc-7", 2.5),
  ],
};
