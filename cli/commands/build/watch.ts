import { once } from "node:events";
import { posix } from "node:path";
import { watch } from "chokidar";
import { SetupError } from "../../../transformer/hosts/projects/installation.js";
import { compilerPath, isInstalled } from "../../../transformer/hosts/projects/sources.js";
import type { Solution } from "./solution.js";

/** An editor or a checkout writes in bursts. */
const QUIET_MS = 100;

function buildAndTell(solution: Solution): void {
  let errorCount = 1;
  try {
    ({ errorCount } = solution.build());
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.log(error.message);
  }
  console.log(`Found ${errorCount} ${errorCount === 1 ? "error" : "errors"}. Watching for file changes.`);
}

/** Builds now and after every change, until SIGINT or SIGTERM. */
export async function buildOnChanges(solution: Solution): Promise<void> {
  const folders = new Set([posix.dirname(solution.configName)]);
  const isBelowFolder = (path: string): boolean => [...folders].some((folder) => path.startsWith(`${folder}/`));
  const watcher = watch([...folders], { ignoreInitial: true, ignored: /[\\/](node_modules|\.git)$/ });

  const rebuild = (): void => {
    buildAndTell(solution);
    for (const input of solution.inputs) {
      if (isInstalled(input) || isBelowFolder(input) || !/\/tsconfig[^/]*\.json$/.test(input)) continue;
      folders.add(posix.dirname(input));
      watcher.add(posix.dirname(input));
    }
    watcher.add([...solution.inputs].filter((input) => !isInstalled(input) && !isBelowFolder(input)));
  };

  let timer: NodeJS.Timeout | undefined;
  watcher.on("all", (event, changed) => {
    const path = compilerPath(changed);
    const matters = solution.inputs.has(path) || (event === "add" && /\.([cm]?[jt]sx?|json)$/.test(path));
    if (!matters || solution.outputs.has(path)) return;
    clearTimeout(timer);
    timer = setTimeout(rebuild, QUIET_MS);
  });
  await once(watcher, "ready");
  rebuild();

  await Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
  clearTimeout(timer);
  await watcher.close();
}
