import type { EventEmitter } from "node:events";
import { normalize } from "node:path";
import type { PluginOptions } from "./options.js";
import { rollupHooks } from "./rollup-hooks.js";
import type { Transformation } from "./transformation.js";

interface DevServer {
  readonly watcher: EventEmitter & { add(paths: readonly string[]): unknown };
  readonly config: { readonly root: string; readonly logger: { error(message: string): void } };
}

type DefineCacheKey = (keyOf: (module: { id: string; sourceCode: string }) => string | undefined) => void;

/** Adds to the key under which Vitest keeps a module on disk. */
interface VitestContext {
  readonly defineCacheKeyGenerator?: DefineCacheKey;
  readonly experimental_defineCacheKeyGenerator?: DefineCacheKey;
}

function followChanges(transformation: Transformation, { watcher, config }: DevServer): void {
  const { workspace } = transformation;
  // The server watches its root already.
  workspace.onInput = (fileName) => fileName.startsWith(`${config.root}/`) || watcher.add([fileName]);
  watcher.on("all", (_event, path: string) => {
    try {
      if (!/\.([cm]?[jt]sx?|json)$/.test(path) || !workspace.refresh()) return;
      // A file that is imported only for its types is in no module graph. Vite and Vitest both follow this event.
      for (const fileName of transformation.takeStale())
        if (normalize(fileName) !== normalize(path)) watcher.emit("change", normalize(fileName));
    } catch (error) {
      config.logger.error((error as Error).message);
    }
  });
}

export function viteHooks(transformation: Transformation, options: PluginOptions): object {
  let isServing = false;
  return {
    ...rollupHooks(transformation, options, () => isServing),
    configureVitest({ defineCacheKeyGenerator, experimental_defineCacheKeyGenerator }: VitestContext): void {
      (defineCacheKeyGenerator ?? experimental_defineCacheKeyGenerator)?.(({ id, sourceCode }) => {
        return transformation.transform(id, sourceCode)?.digest;
      });
    },
    configureServer(server: DevServer): void {
      isServing = true;
      followChanges(transformation, server);
    },
  };
}
