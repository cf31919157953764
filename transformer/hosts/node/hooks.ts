import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import type { MessagePort } from "node:worker_threads";
import { standInFor } from "./commonjs.js";
import { compileModule, formatOf, onInputs } from "./modules.js";
import { redirect, rescue, typeScriptAt } from "./resolution.js";

// The hooks for `module.register`, which runs them in a thread of their own.

let entryUrl: string | undefined;

export const initialize: InitializeHook<MessagePort | undefined> = (toWatcher) => {
  if (toWatcher) onInputs((paths) => toWatcher.postMessage(paths));
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { parentURL } = context;
  let resolved;
  try {
    resolved = await next(redirect(specifier, parentURL) ?? specifier, context);
  } catch (error) {
    resolved = await next(rescue(specifier, parentURL, error), context);
  }
  if (parentURL === undefined) entryUrl = resolved.url;
  return resolved;
};

export const load: LoadHook = (url, context, next) => {
  const path = typeScriptAt(url);
  if (!path) return next(url, context);
  const format = formatOf(path);
  if (format === "module") return { format, source: compileModule(path), shortCircuit: true };
  // Without a source, Node leaves CommonJS to `require`. Only an importer needs one, to learn the exported names.
  return { format, source: url === entryUrl ? undefined : standInFor(path), shortCircuit: true };
};
