import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import type { SystemOptions } from "../runtime/options.js";
import { failure } from "../runtime/errors.js";
import { exportsOf, importModule, type Exports } from "../runtime/node/modules.js";
import { isToken, type Converter } from "../runtime/types/tokens.js";
import { unlessStalled } from "./stalling.js";

/** A TypeScript file may also be named by the file that it compiles to. */
function isTypeScript(url: URL): boolean {
  const path = fileURLToPath(url);
  return /\.[cm]?tsx?$/.test(path) || (!existsSync(path) && existsSync(path.replace(/js(x?)$/, "ts$1")));
}

export async function importUserModule(url: URL): Promise<Exports> {
  // Only on demand: a deployment of compiled code has no compiler.
  if (isTypeScript(url)) await import("../transformer/hosts/register.js");
  return unlessStalled(import(url.href), "the module");
}

function isConverter(value: Partial<Converter> | undefined): boolean {
  return isToken(value?.token) && typeof value.convert === "function";
}

/** The classes that the modules of `--classes` export, and their `converters`. What goes wrong is added to `issues`. */
export async function readClassModules(modules: readonly string[], issues: unknown[]): Promise<SystemOptions> {
  const classes: Exports[] = [];
  const allConverters: Converter[] = [];
  for (const module of modules) {
    const place = { origin: "--classes" };
    // On a command line, a path needs no "./".
    const isFile =
      /^[^@.].*\.[cm]?[jt]sx?$/.test(module) && !isAbsolute(module) && existsSync(module.split(/[/\\]/)[0]);
    try {
      const namespace = await importModule(isFile ? `./${module}` : module, process.cwd(), place, importUserModule);
      const { converters = [], ...rest } = exportsOf(namespace);
      if (!Array.isArray(converters) || !converters.every(isConverter)) {
        const problem = `the export "converters" of "${module}" is not a list of converters`;
        throw failure("INVALID_ARGUMENT", problem, "Export an array of converter<T>(...).", place);
      }
      classes.push(rest);
      allConverters.push(...converters);
    } catch (error) {
      issues.push(error);
    }
  }
  return { classes, converters: allConverters };
}
