import Module from "node:module";

/**
 * Has Node 22 and later keep the compiled code of the modules that are loaded from now on, as `tsc` has it do. Compiling
 * TypeScript's own is a good part of a small build. It applies to the whole process, so it is only for build tools.
 */
export function enableCompileCache(): void {
  (Module as { enableCompileCache?: () => unknown }).enableCompileCache?.();
}
