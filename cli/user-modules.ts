import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { invalidArgument, type Place } from "../runtime/errors.js";
import { checkLoadOptions, type LoadOptions } from "../runtime/node/load-options.js";
import { readRules } from "../runtime/options.js";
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

async function importNamed(module: string, place: Place): Promise<Exports> {
  // On a command line, a path needs no "./".
  const isFile = /^[^@.].*\.[cm]?[jt]sx?$/.test(module) && !isAbsolute(module) && existsSync(module.split(/[/\\]/)[0]);
  return importModule(isFile ? `./${module}` : module, process.cwd(), place, importUserModule);
}

/** The classes that a module of `--classes` exports, and its `converters`. */
export async function readClassModule(module: string): Promise<{ classes: Exports; converters: Converter[] }> {
  const place = { origin: "--classes" };
  const { converters = [], ...classes } = exportsOf(await importNamed(module, place));
  if (!Array.isArray(converters) || !converters.every(isConverter)) {
    const problem = `the export "converters" of "${module}" is not a list of converters`;
    throw invalidArgument(problem, "Export an array of converter<T>(...).", place);
  }
  return { classes, converters };
}

/** The default export of the module of `--options`. */
export async function readOptionsModule(module: string): Promise<LoadOptions> {
  const place = { origin: "--options" };
  const exported = (await importNamed(module, place)).default as Exports | undefined;
  const options = exported?.__esModule ? exported.default : exported;
  if (typeof options !== "object" || !options || Array.isArray(options) || options instanceof Promise) {
    const problem = `the default export of "${module}" is not an object of options`;
    throw invalidArgument(problem, 'Write "export default { classes, ... }", with what loadSystem is given.', place);
  }
  checkLoadOptions(options);
  readRules(options);
  return options;
}
