import { existsSync } from "node:fs";
import { posix } from "node:path";
import { getNodeValue } from "jsonc-parser";
import type { Config } from "../../../transformer/hosts/projects/installation.js";
import type { Spelling } from "./decorators.js";
import { readTextFile } from "./files.js";
import { parseObject, withJsonMember } from "./insertion.js";
import type { Plan } from "./plan.js";
import type { Survey } from "./survey.js";
import { isBundled, usesBun } from "./toolchains.js";

export const NEW_TSCONFIG = `{
  "compilerOptions": {
    "experimentalDecorators": true,
    "module": "nodenext",
    "target": "es2022",
    "strict": true,
    "skipLibCheck": true,
    "sourceMap": true,
    "rootDir": "src",
    "outDir": "out"
  },
  "include": ["src"]
}
`;

const SPELLINGS: Record<Spelling, { imports: string; word: string; greeting: string }> = {
  decorators: {
    imports: 'import { Component, Param, System } from "pixie-ts";',
    word: "@Param word: string",
    greeting: "@Component greeting: Greeting",
  },
  markers: {
    imports: 'import { System } from "pixie-ts";\nimport type { Component, Param } from "pixie-ts/markers";',
    word: "word: Param<string>",
    greeting: "greeting: Component<Greeting>",
  },
};

/** It has no parameter properties, which `erasableSyntaxOnly` forbids. */
function sampleIn(spelling: Spelling): string {
  const { imports, word, greeting } = SPELLINGS[spelling];
  return `${imports}

interface Greeting {
  to(name: string): string;
}

class Friendly implements Greeting {
  readonly #word: string;

  constructor(${word}) {
    this.#word = word;
  }

  to(name: string): string {
    return \`\${this.#word}, \${name}!\`;
  }
}

class App {
  readonly #greeting: Greeting;

  constructor(${greeting}) {
    this.#greeting = greeting;
  }

  run(): void {
    console.log(this.#greeting.to("world"));
  }
}

const configuration = \`
  greeting = new://Friendly
  greeting.word = Hello
\`;

new System(configuration, { classes: { Friendly } }).get(App).run();
`;
}

/** The folder in which a tsconfig looks for sources. */
function sourceFolderOf({ fileName, options }: Config): string {
  const tree = parseObject(readTextFile(fileName));
  const { include } = (tree ? getNodeValue(tree) : {}) as { include?: string[] };
  const directory = posix.dirname(fileName);
  const included = include
    ?.map((pattern) => pattern.replace(/(^|\/)[^/]*[*?].*/, ""))
    .find((path) => !posix.extname(path));
  return included ? posix.join(directory, included) : (options.rootDir ?? posix.join(directory, "src"));
}

function addToManifest(survey: Survey, plan: Plan, additions: [string | undefined, string, string][]): void {
  const path = survey.path("package.json");
  const file = existsSync(path) ? readTextFile(path) : undefined;
  let text = file?.text ?? '{\n  "private": true\n}\n';
  const added: string[] = [];
  for (const [section, key, value] of additions) {
    const longer = withJsonMember({ path, text }, section, key, value);
    if (longer) added.push(section ? `the script "${key}"` : `"${key}": "${value}"`);
    text = longer ?? text;
  }
  if (!file) plan.create(path, text);
  else if (added.length) plan.edit(file, text, added.join(" and "));
}

/** Plans a first program for a project that has none, and the script that runs it. */
export function addSample(survey: Survey, plan: Plan, config: Config | undefined, spelling: Spelling): void {
  const { type, scripts } = survey.manifest;
  // "type" would change the meaning of the files that are there.
  const becomesModule = type === undefined && !survey.holds(/\.[jt]sx?$/);
  const name = type === "module" || becomesModule ? "main.ts" : "main.mts";
  const path = posix.join(config ? sourceFolderOf(config) : survey.path("src"), name);
  if (existsSync(path)) return;
  plan.create(path, sampleIn(spelling));

  const argument = /^[\w./-]+$/.test(plan.nameOf(path)) ? plan.nameOf(path) : JSON.stringify(plan.nameOf(path));
  const command = `${usesBun(survey) ? "bun" : "node --import pixie-ts/register"} ${argument}`;
  const addsScript = !isBundled(survey) && scripts?.start === undefined;
  const additions: Parameters<typeof addToManifest>[2] = [];
  if (addsScript) additions.push(["scripts", "start", command]);
  if (becomesModule) additions.push([undefined, "type", "module"]);
  addToManifest(survey, plan, additions);
  plan.ask("Run the sample:", addsScript ? "npm start" : command);
}
