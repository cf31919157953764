import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { compile as compileClassic } from "../../support/compile.js";
import { root } from "../../support/scratch.js";

/** Each descriptor and token in a script, and the ids that it links, without the layout. */
function writtenIn(code) {
  const found = [];
  const visit = (node) => {
    if (ts.isObjectLiteralExpression(node) && node.properties[0]?.name?.getText() === '"pixie"') {
      const data = node.properties.filter(({ name }) => name?.text !== "link").map((property) => property.getText());
      found.push(JSON.parse(`{${data}}`));
    }
    if (ts.isCaseClause(node) && node.parent.parent.expression.text === "__id") found.push(node.expression.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("script.js", code, ts.ScriptTarget.Latest, true));
  return found;
}

function writtenBelow(folder) {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  const scripts = names.filter((name) => /\.[cm]?js$/.test(name));
  return Object.fromEntries(scripts.map((name) => [name, writtenIn(readFileSync(join(folder, name), "utf8"))]));
}

/**
 * Stands in for `compile`. It compiles on TypeScript 6 and again with `pixie build` on 7, requires the same descriptors
 * and diagnostics of both, and leaves the second output to be run.
 */
export function compile(files, options = {}) {
  const { folder, diagnostics } = compileClassic(files, options);
  if (options.transform === false) return { folder, diagnostics };
  const out = join(folder, "out");
  const expected = writtenBelow(out);
  rmSync(out, { recursive: true, force: true });
  symlinkSync(join(root, "node_modules/typescript-7"), join(folder, "node_modules/typescript"), "junction");
  const { stdout, stderr } = spawnSync(process.execPath, [join(root, "dist/cli.js"), "build"], { cwd: folder });
  assert.equal(String(stderr), "");
  assert.deepEqual(writtenBelow(out), expected);

  const ours = diagnostics.filter(({ code }) => code >= 71000 && code < 72000);
  assert.deepEqual(
    String(stdout)
      .match(/^.*: error TS71\d{3}(?=:)/gm)
      ?.sort() ?? [],
    ours.map(({ file, line, column, code }) => `${file}(${line},${column}): error TS${code}`).sort(),
  );
  return { folder, diagnostics };
}
