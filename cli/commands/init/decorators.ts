import type { Compiler } from "../../../transformer/compiler/compiler.js";
import type { Node, SourceFile, Syntax } from "../../../transformer/compiler/syntax.js";
import type { Config } from "../../../transformer/hosts/projects/installation.js";
import { readTextFile } from "./files.js";
import { withJsonMember } from "./insertion.js";
import type { Plan } from "./plan.js";
import { sourcesOf, type Survey } from "./survey.js";

/** How a project can say what a parameter is for. */
export type Spelling = "decorators" | "markers";

const FLAG = "experimentalDecorators";

function namesFromPixie({ statements }: SourceFile): (string | undefined)[] {
  return [...statements]
    .filter(({ moduleSpecifier }) => moduleSpecifier?.text === "pixie-ts")
    .flatMap(({ importClause }) => importClause?.namedBindings ?? [])
    .flatMap((bindings) => [...(bindings.elements ?? [bindings])])
    .map(({ name }) => name?.text);
}

/** One on a parameter is never standard, and ours need the flag wherever they stand. */
function hasStandardDecorator(syntax: Syntax, file: SourceFile): boolean {
  const ours = namesFromPixie(file);
  const isOurs = ({ expression }: Node): boolean => {
    const callee = syntax.is(expression, "CallExpression") ? expression!.expression : expression;
    return syntax.pathOf(callee).length > 0 && ours.includes(syntax.pathOf(callee)[0].text);
  };
  let isFound = false;
  syntax.walk(file, (node) => {
    isFound ||= syntax.is(node, "Decorator") && !syntax.is(node.parent, "Parameter") && !isOurs(node);
    return !isFound;
  });
  return isFound;
}

function fileWithStandardDecorator(compiler: Compiler, { rootNames }: Config): string | undefined {
  const imported = compiler.fileNames().filter((name) => !name.includes("/node_modules/"));
  return [...new Set([...rootNames, ...imported])].find((name) => {
    const file = compiler.sourceFile(name);
    return file && !file.isDeclarationFile && file.text.includes("@") && hasStandardDecorator(compiler.syntax, file);
  });
}

/** Why the flag would do harm in this tsconfig, if it would. */
function obstacleIn(survey: Survey, plan: Plan, config: Config, isBundled: boolean): string | undefined {
  if (config.options[FLAG] === false) return "it is switched off there";
  if (config.options.erasableSyntaxOnly && !isBundled)
    return '"erasableSyntaxOnly" asks for code that runs once its types are stripped, which decorators do not';
  if (!sourcesOf(config).length) return undefined;
  const program = survey.installation.createProgram(config, false);
  try {
    const user = fileWithStandardDecorator(program.compiler, config);
    return user && `it would change the meaning of the standard decorators in ${plan.nameOf(user)}`;
  } finally {
    program.dispose();
  }
}

/** Sets the flag that our decorators need, or else says why not and names the marker types. */
export function allowDecorators(survey: Survey, plan: Plan, config: Config, isBundled: boolean): Spelling {
  if (config.options[FLAG]) return "decorators";
  const file = readTextFile(config.fileName);
  const obstacle = obstacleIn(survey, plan, config, isBundled);
  const text = obstacle ? undefined : withJsonMember(file, "compilerOptions", FLAG, true);
  const name = plan.nameOf(config.fileName);
  if (text === undefined) {
    plan.notes.push(
      `"${FLAG}" was not set in ${name}: ${obstacle ?? "its place there is taken by null"}. ` +
        'Use the marker types of "pixie-ts/markers", which need no flag: "port: Param<number>" for "@Param port: number".',
    );
    return "markers";
  }
  plan.edit(file, text, `"${FLAG}"`);
  if (config.options.erasableSyntaxOnly)
    plan.notes.push(
      `"erasableSyntaxOnly" in ${name} forbids "constructor(private x)", so assign such fields yourself.`,
    );
  return "decorators";
}
