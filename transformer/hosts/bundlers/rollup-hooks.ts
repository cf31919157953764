import type { Plugin, PluginContext } from "rollup";
import { hasEdits } from "../../analysis/result.js";
import type { Options } from "../projects/installation.js";
import { MODULE, SCRIPT_OPTIONS, scriptOf } from "../projects/script.js";
import { Workspace } from "../projects/workspace.js";
import type { PluginOptions } from "./options.js";
import { TYPESCRIPT_ID, fileOf, type Transformation } from "./transformation.js";

function forRollup(options: Options): Options {
  const isEs = (options.module ?? 0) >= MODULE.es2015;
  return { ...options, ...SCRIPT_OPTIONS, ...(!isEs && { module: MODULE.esNext }) };
}

/** Whether a module was imported `with { type: "text" }` or the like. Vite's server tells little of a module. */
function hasImportType(context: PluginContext, id: string): boolean {
  const info = context.getModuleInfo(id);
  return !!info && Object.hasOwn(info, "attributes") && info.attributes.type !== undefined;
}

/** Rolldown says what it takes a module for. */
function isData({ moduleType }: { moduleType?: string } = {}): boolean {
  return /^(text|base64|dataurl|binary|asset|copy|empty)$/.test(moduleType ?? "");
}

/**
 * The hooks for Rollup and the bundlers that share its interface.
 * `isServing` tells a development server, which has no end of the build at which to report.
 */
export function rollupHooks(
  transformation: Transformation,
  options: PluginOptions,
  isServing: () => boolean = () => false,
): Partial<Plugin> {
  let errors: string[] = [];
  /** `@rollup/plugin-typescript` loads JavaScript that it has compiled from disk, which is too late for our edits. */
  let emitsScripts = false;

  return {
    buildStart({ plugins }) {
      if (!emitsScripts && plugins?.some(({ name, load }) => name === "typescript" && load)) {
        emitsScripts = true;
        transformation.workspace = new Workspace({ tsconfig: options.tsconfig, adjust: forRollup });
      }
      errors = [];
      transformation.workspace.refresh();
    },

    load: {
      order: "pre",
      filter: { id: TYPESCRIPT_ID },
      handler(id) {
        const fileName = emitsScripts && !id.includes("?") && !hasImportType(this, id) ? fileOf(id) : undefined;
        if (fileName === undefined) return null;
        const project = transformation.workspace.projectOf(fileName);
        errors.push(...project.errorsOf(fileName));
        return hasEdits(project.analyze(fileName).analysis) ? scriptOf(project, fileName) : null;
      },
    },

    transform: {
      order: "pre",
      filter: { id: TYPESCRIPT_ID },
      handler(code, id, details?: object) {
        if (emitsScripts || isData(details) || hasImportType(this, id)) return null;
        const result = transformation.transform(id, code);
        if (!result) return null;
        if (result.errors.length && isServing()) this.error({ message: result.errors.join("\n"), id });
        errors.push(...result.errors);
        // Without a digest, a module with errors is transformed again, and fails the next build too.
        return { ...result.edited, meta: { pixie: { digest: result.errors.length ? "" : result.digest } } };
      },
    },

    shouldTransformCachedModule({ id, meta }) {
      const fileName = meta.pixie && fileOf(id);
      return (fileName && transformation.isStale(fileName, meta.pixie.digest)) || null;
    },

    buildEnd() {
      const { workspace } = transformation;
      if (this.meta.watchMode && !isServing()) workspace.inputs().forEach((input) => this.addWatchFile(input));
      else workspace.close();
      if (errors.length) this.error(errors.sort().join("\n"));
    },

    closeWatcher: () => transformation.workspace.close(),
  };
}
