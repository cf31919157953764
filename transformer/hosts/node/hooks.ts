import type { LoadHook, ResolveHook } from "node:module";
import { compileModule, formatOf } from "./modules.js";
import { redirect, rescue, typeScriptAt } from "./resolution.js";

// The hooks for `module.register`, which runs them in a thread of their own.

let entryUrl: string | undefined;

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
  // Without a source, Node leaves CommonJS to `require`. Only an importer needs one, to learn the exported names.
  const source = format === "commonjs" && url === entryUrl ? undefined : compileModule(path);
  return { format, source, shortCircuit: true };
};
