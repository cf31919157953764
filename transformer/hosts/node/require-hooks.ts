import Module, { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compileModule } from "./modules.js";
import { redirect, rescue } from "./resolution.js";

interface CommonJsModule {
  readonly filename?: string | null;
  _compile(code: string, fileName: string): void;
}

type Resolve = (request: string, parent: CommonJsModule | undefined, ...rest: unknown[]) => string;

/** Teaches `require` TypeScript, on a Node whose module hooks do not reach it. */
export function hookRequire(): void {
  const { extensions } = createRequire(import.meta.url);
  for (const extension of [".ts", ".tsx", ".cts", ".mts"])
    extensions[extension] = (module, path) => (module as unknown as CommonJsModule)._compile(compileModule(path), path);

  const loader = Module as unknown as { _resolveFilename: Resolve };
  const next = loader._resolveFilename.bind(Module);
  loader._resolveFilename = (request, parent, ...rest) => {
    const parentUrl = parent?.filename ? pathToFileURL(parent.filename).href : undefined;
    try {
      // A request is a path, in which these have no special meaning.
      const source = redirect(request.replace(/[%#?]/g, encodeURIComponent), parentUrl);
      return next(source ? fileURLToPath(source) : request, parent, ...rest);
    } catch (error) {
      return next(fileURLToPath(rescue(request, parentUrl, error)), parent, ...rest);
    }
  };
}
