import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { root } from "../support/scratch.js";
import { Project } from "./support/projects.js";
import { recipe } from "./support/recipes.js";

const test = suite("ESLint");

const NAMED = `import { Name } from "pixie-ts";
import type { Id } from "./id.js";
/* é💶 */ export class Port { constructor(@Name readonly id: Id) {} }\n`;

const FUNCTIONS = `import type { Options } from "pixie-ts/markers";
export const makeUsers = ({ size }: Options<{ size: number }>) => ({ size });
export const makeOrders = (options: Options<{ size: number }>) => ({ limit: options.size });\n`;

/** Runs statements in one process, as an editor would. `lint` prints a file's problems and the text under each. */
function linted(statements, files, typescript) {
  const editor = `
    import { readFileSync, writeFileSync } from "node:fs";
    import { ESLint } from "eslint";
    const eslint = new ESLint();
    const results = [];
    async function lint(filePath, text = readFileSync(filePath, "utf8")) {
      const [{ messages }] = await eslint.lintText(text, { filePath });
      const under = ({ line, column, endColumn }) => text.split("\\n")[line - 1].slice(column - 1, endColumn - 1);
      results.push(messages.map((each) => \`\${each.line} [\${under(each)}] \${each.message}\`).join("\\n"));
    }
    ${statements}
    console.log(JSON.stringify(results));`;
  const project = new Project({ ...recipe("Errors in the editor"), "editor.js": editor, ...files }, { typescript });
  for (const name of ["eslint", "typescript-eslint"])
    project.link(`node_modules/${name}`, join(root, "node_modules", name));
  return JSON.parse(project.run(["editor.js"]));
}

for (const typescript of [5, 6, "7.0", 7]) {
  test(`it follows unsaved text and saved files on TypeScript ${typescript}`, () => {
    const unsaved = `\uFEFF\n${NAMED.replace("id: Id", "id: Id, size: Id")}`;
    const [saved, typed, typedElsewhere, discarded, savedElsewhere, neverSaved, functions] = linted(
      `await lint("src/port.ts");
       await lint("src/port.ts", ${JSON.stringify(unsaved)});
       await lint("src/id.ts", "export type Id = number;");
       await lint("src/port.ts");
       writeFileSync("src/id.ts", "export type Id = boolean;");
       await lint("src/port.ts");
       await lint("src/untitled.ts", "class A {}");
       await lint("src/users.ts");`,
      { "src/port.ts": NAMED, "src/users.ts": FUNCTIONS, "src/id.ts": "export type Id = string;" },
      typescript,
    );
    assert.equal([saved, typedElsewhere, discarded, neverSaved], ["", "", "", ""]);
    assert.match(typed, /^4 \[size\] TS71001: [^\n]*$/);
    assert.match(savedElsewhere, /^3 \[id\] TS71007: .*boolean/);
    assert.match(functions, /^3 \[options\] TS71031: [^\n]*$/);
  });
}

test("a broken tsconfig is a problem in the file, not a crash", () => {
  for (const typescript of ["7.0", 7]) {
    const files = { "src/a.ts": "class A {}", "tsconfig.json": { extends: "./gone.json" } };
    assert.match(linted('await lint("src/a.ts");', files, typescript)[0], /^1 .*cannot use .*tsconfig\.json:\n.*gone/);
  }
});

test.run();
