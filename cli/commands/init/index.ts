import { existsSync } from "node:fs";
import { posix } from "node:path";
import { SetupError, type Installation, type Program } from "../../../transformer/hosts/projects/installation.js";
import { findTypeScript, loadTypeScript } from "../../../transformer/hosts/projects/load.js";
import { compilerPath, filesAbove } from "../../../transformer/hosts/projects/sources.js";
import { printLines } from "../../terminal.js";
import type { Parser } from "./config-script.js";
import { allowDecorators } from "./decorators.js";
import { Plan } from "./plan.js";
import { NEW_TSCONFIG, addSample } from "./sample.js";
import { Survey, sourcesOf } from "./survey.js";
import { Toolchains, isBundled, usesBun } from "./toolchains.js";

/** A slip of `cd` must not start a second project inside the first. */
function checkIsRoot(folder: string): void {
  if (["package.json", "tsconfig.json"].some((name) => existsSync(posix.join(folder, name)))) return;
  const above = filesAbove(folder, "package.json").next().value;
  if (above)
    throw new SetupError(
      `${folder} has no package.json. Run "pixie init" in ${posix.dirname(above)}, or start a project here with "npm init -y".`,
    );
}

function planSources(survey: Survey, plan: Plan): void {
  const { configs } = survey;
  const holders = configs.filter((config) => sourcesOf(config).length);
  for (const config of holders) allowDecorators(survey, plan, config, isBundled(survey));
  if (holders.length) return;

  const hasTypeScript = survey.holds(/(?<!\.d|\.config)\.([cm]?ts|tsx)$/);
  if (hasTypeScript || (!configs.length && isBundled(survey) && !usesBun(survey))) {
    const step = configs.length ? 'List your sources in the "include" of tsconfig.json' : 'Run "npx tsc --init"';
    return plan.ask(`${step}, then run "pixie init" again.`);
  }
  const config = configs.find(({ references }) => !references.length) ?? configs.at(0);
  if (!config) plan.create(survey.path("tsconfig.json"), NEW_TSCONFIG);
  addSample(survey, plan, config, config ? allowDecorators(survey, plan, config, isBundled(survey)) : "decorators");
}

function planFor(folder: string, installation: Installation): Plan {
  const survey = new Survey(folder, installation);
  const plan = new Plan(folder);
  let empty: Program | undefined;
  const parser = (): Parser => {
    empty ??= installation.createProgram(installation.readConfig(survey.path("tsconfig.json"), { files: [] }), false);
    return empty.compiler;
  };
  try {
    new Toolchains(survey, plan, parser).connect();
  } finally {
    empty?.dispose();
  }
  planSources(survey, plan);
  return plan;
}

/** `pixie init`. It gives the exit code. */
export function init(): number {
  const folder = compilerPath(".");
  let installation: Installation | undefined;
  try {
    checkIsRoot(folder);
    installation = loadTypeScript(findTypeScript(folder));
    const plan = planFor(folder, installation);
    plan.write();
    const { changes, notes, steps } = plan;
    printLines([[changes.join("\n") || "Nothing was changed.", ...notes, ...steps].join("\n\n")]);
    return 0;
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(error.message);
    return 1;
  } finally {
    installation?.close();
  }
}
