import { join } from "node:path";
import { writeFiles } from "../../support/scratch.js";
import { NODES, home, nodeBinary, npm } from "./installs.js";
import { oncePerRun } from "./shared.js";

const DEPENDENCIES = { kysely: "0.29.10", node: "22.23.3" };

/** The path of a file in a package that cannot share an install with the other tools. */
export function extra(path) {
  const folder = join(home, "extra");
  oncePerRun("extra", () => {
    writeFiles(folder, { "package.json": { private: true, dependencies: DEPENDENCIES } });
    npm(folder, "install", "--prefer-offline");
  });
  return join(folder, "node_modules", path);
}

/** Each of these has other module hooks. */
export const ALL_NODES = [...new Set([NODES[0], 22, ...NODES])];

/** Makes a project's commands run on one of `ALL_NODES`. */
export function onNode(version, project) {
  project.binary = NODES.includes(version) ? nodeBinary(version) : extra("node/bin/node");
  return project;
}
