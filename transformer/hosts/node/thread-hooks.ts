import { fileURLToPath } from "node:url";
import { compileModule, formatOf } from "./modules.js";
import { redirect, rescue, typeScriptAt } from "./resolution.js";

interface Context {
  readonly parentURL?: string;
  readonly conditions: Iterable<string>;
}

type Hook = (target: string, context: Context, next: (target: string, context: Context) => object) => object;

/** `module.registerHooks`, from Node 22.15 on. */
export type RegisterHooks = (hooks: { resolve: Hook; load: Hook }) => void;

/** Hooks that run in the program's own thread, for `import` and `require` alike. */
export function hookInThread(registerHooks: RegisterHooks): void {
  registerHooks({
    resolve(specifier, context, next) {
      // `require` takes paths, and `import` URLs.
      const isRequire = [...context.conditions].includes("require");
      const resolve = (url: string): object => next(isRequire ? fileURLToPath(url) : url, context);
      try {
        const source = redirect(specifier, context.parentURL);
        return source ? resolve(source) : next(specifier, context);
      } catch (error) {
        return resolve(rescue(specifier, context.parentURL, error));
      }
    },
    load(url, context, next) {
      const path = typeScriptAt(url);
      return path ? { format: formatOf(path), source: compileModule(path), shortCircuit: true } : next(url, context);
    },
  });
}
