import { fileURLToPath } from "node:url";
import { standInFor } from "./commonjs.js";
import { compileModule, formatOf } from "./modules.js";
import { redirect, rescue, typeScriptAt } from "./resolution.js";

interface Context {
  readonly parentURL?: string;
  readonly conditions: Iterable<string>;
}

type Hook = (target: string, context: Context, next: (target: string, context: Context) => object) => object;

/** `module.registerHooks`, from Node 22.15 on. */
export type RegisterHooks = (hooks: { resolve: Hook; load: Hook }) => void;

function isRequire({ conditions }: Context): boolean {
  return [...conditions].includes("require");
}

/** Hooks that run in the program's own thread, for `import` and `require` alike. */
export function hookInThread(registerHooks: RegisterHooks): void {
  registerHooks({
    resolve(specifier, context, next) {
      // `require` takes paths, and `import` URLs.
      const resolve = (url: string): object => next(isRequire(context) ? fileURLToPath(url) : url, context);
      try {
        const source = redirect(specifier, context.parentURL);
        return source ? resolve(source) : next(specifier, context);
      } catch (error) {
        return resolve(rescue(specifier, context.parentURL, error));
      }
    },
    load(url, context, next) {
      const path = typeScriptAt(url);
      if (!path) return next(url, context);
      const format = formatOf(path);
      const source = format === "commonjs" && !isRequire(context) ? standInFor(path) : compileModule(path);
      return { format, source, shortCircuit: true };
    },
  });
}
