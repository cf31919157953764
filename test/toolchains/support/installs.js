import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, rmSync } from "node:fs";
import { join } from "node:path";
import { root, writeFiles } from "../../support/scratch.js";
import { oncePerRun, runFolder } from "./shared.js";

const TYPES = { "@types/node": "20.19.43" };

const REACT = { react: "19.3.1", "react-dom": "19.3.1", "@types/react": "19.3.3", "@types/react-dom": "19.3.0" };

/** What is installed beside the packed package, by the version of TypeScript or by template. Most tools are beside 6. */
const DEPENDENCIES = {
  5: { ...TYPES, typescript: "5.9.3", "ts-patch": "3.3.0" },
  5.2: { typescript: "5.2.2" },
  7: { ...TYPES, typescript: "7.1.2" },
  // What create-vite's react-ts template asks for.
  "7.0": {
    ...TYPES,
    ...REACT,
    typescript: "7.0.2",
    "@vitejs/plugin-react": "6.3.1",
    "create-vite": "9.4.1",
    oxlint: "1.97.0",
    vite: "8.4.4",
  },
  next: { ...TYPES, ...REACT, typescript: "5.9.3", "create-next-app": "16.4.3", next: "16.4.3" },
  others: {
    ...TYPES,
    typescript: "7.1.2",
    "@babel/cli": "8.1.8",
    "@babel/core": "8.1.9",
    "@types/bun": "1.4.5",
    bun: "1.5.0",
    deno: "2.9.6",
    pnpm: "12.29.0",
    tsdown: "0.23.9",
    tsup: "9.0.0",
    tsx: "4.23.16",
  },
  6: {
    ...TYPES,
    typescript: "6.0.3",
    "ts-patch": "4.0.1",
    "@arethetypeswrong/cli": "0.18.5",
    "@rollup/plugin-node-resolve": "16.0.3",
    "@rollup/plugin-typescript": "12.3.1",
    "@rspack/cli": "2.3.7",
    "@rspack/core": "2.3.7",
    "dts-bundle-generator": "9.5.1",
    esbuild: "0.28.2",
    "esbuild-loader": "4.5.0",
    jest: "30.5.2",
    node: "24.21.0",
    "playwright-core": "1.66.1",
    publint: "0.3.25",
    rolldown: "1.5.1",
    rollup: "4.71.1",
    "rollup-5": "npm:rollup@5.0.4",
    "rollup-plugin-dts": "6.5.1",
    "rollup-plugin-esbuild": "6.2.1",
    "thread-loader": "4.0.4",
    "ts-jest": "29.4.15",
    "ts-loader": "9.6.2",
    tslib: "2.9.1",
    uvu: "0.5.6",
    vite: "8.4.4",
    vitest: "4.1.12",
    webpack: "5.114.1",
    "webpack-cli": "7.3.3",
  },
};

/** PIXIE_TOOLCHAINS names a folder in which the installs are kept from run to run. */
const kept = process.env.PIXIE_TOOLCHAINS;
if (kept) mkdirSync(kept, { recursive: true });
export const home = realpathSync(kept ?? runFolder);

/** What `npm run` tells its children would make them take the checkout for their project. */
export const onlineEnvironment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_package|npm_config_local|FORCE_COLOR)/.test(name)),
  ),
  NO_COLOR: "1",
  // No tool may report its use, or look for a newer version of itself.
  DO_NOT_TRACK: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  DENO_NO_UPDATE_CHECK: "1",
  NO_UPDATE_NOTIFIER: "1",
};

/** For a command that installs nothing. Reading certificates doubles the time that Node takes to start. */
export const environment = { ...onlineEnvironment, NODE_EXTRA_CA_CERTS: undefined };

export function npm(cwd, ...args) {
  const options = { cwd, env: onlineEnvironment, stdio: "pipe" };
  return execFileSync("npm", ["--no-audit", "--no-fund", ...args], options).toString();
}

/** The package as it would be published, from the last build. */
export function tarball() {
  return oncePerRun("tarball", () => {
    const [{ filename }] = JSON.parse(npm(root, "pack", "--json", "--ignore-scripts", "--pack-destination", home));
    return join(home, filename);
  });
}

/** The folder of a real install of the package and one TypeScript. */
export function install(typescript) {
  const name = `typescript-${typescript}`;
  return oncePerRun(name, () => {
    const folder = join(home, name);
    for (const stale of ["node_modules/pixie-ts", "projects"])
      rmSync(join(folder, stale), { recursive: true, force: true });
    writeFiles(folder, { "package.json": { private: true, dependencies: DEPENDENCIES[typescript] } });
    // Several plugins have not yet added the newest TypeScript or Rollup to their peers.
    npm(folder, "install", "--prefer-offline", ...(typescript === 6 ? ["--legacy-peer-deps"] : []), tarball());
    return folder;
  });
}

/** The path of a file of one of the tools. */
export function tool(path, typescript = 6) {
  const found = join(install(typescript), "node_modules", path);
  if (!existsSync(found)) throw new Error(`${found} was not installed.`);
  return found;
}

/** The version of Node that runs the tests, which is 20 in CI, and 24. */
export const NODES = [parseInt(process.versions.node), 24];

export function nodeBinary(version = NODES[0]) {
  return version === NODES[0] ? process.execPath : tool("node/bin/node");
}
